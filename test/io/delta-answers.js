import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newSession } from '../support/session.js';

/** Checks that we read from each table what its writer read. `test/spark/delta-tables.py` makes both. */
export async function assertAnswers(t, folder, writer) {
  const spark = newSession();
  for (const { table, options, schema, query, rows } of JSON.parse(
    readFileSync(join(folder, `answers-${writer}.json`)),
  )) {
    const title = `${table} ${JSON.stringify(options)}`;
    const frame = await spark.read.load(join(folder, table), { ...options, lazy: table.length % 2 === 0 });
    frame.createOrReplaceTempView('t');
    if (schema) t.is(frame.schema.catalogString, schema, title);
    t.deepEqual(spark.sql(`SELECT to_json(struct(*)) FROM (${query})`).collectText().flat().sort(), rows, title);
  }
}
