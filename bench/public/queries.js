import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

/** A suite's queries from a folder of `.sql` files, each with the tables that it names. */
export function queriesIn(folder, tablesFolder) {
  const tables = readdirSync(tablesFolder).map(file => basename(file, '.parquet'));
  return readdirSync(folder)
    .filter(file => file.endsWith('.sql'))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map(file => {
      const sql = readFileSync(join(folder, file), 'utf8').replace(/;\s*$/, '');
      return {
        name: basename(file, '.sql'),
        sql,
        tables: tables.filter(table => new RegExp(`\\b${table}\\b`, 'i').test(sql)),
      };
    });
}
