// Makes the public suites' tables as Parquet files, once. TPC's need Python 3, for tpcgen-cli from PyPI.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const DATA = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'flintframe', 'bench');

const run = (command, ...args) => execFileSync(command, args, { stdio: ['ignore', 2, 2] });

function generateTpc(suite, scale, folder) {
  const tools = join(DATA, 'tools');
  const generator = join(tools, 'bin', 'tpcgen-cli');
  if (!existsSync(generator)) {
    run('python3', '-m', 'venv', tools);
    run(join(tools, 'bin', 'pip'), 'install', '--quiet', 'tpcgen-cli==4.0.0');
  }
  run(generator, suite, 'parquet', '-s', `${scale}`, '-o', folder, '--quiet');
}

const ROWS = 10_000_000;
const draw = (count, seed) => `(hash(i, ${seed}) % ${count} + 1)::INTEGER`;
const value = seed => `round(hash(i, ${seed}) % 100000000 / 1e6, 6)`;
/** A tenth of the right side's keys are moved out of the left's range. */
const moved = (key, count) => `if(${key} > ${count * 0.9}, ${key} + ${count / 10}, ${key})::INTEGER`;
const shuffled = (count, seed) => `(SELECT range + 1 AS i FROM range(${count}) ORDER BY hash(range, ${seed}))`;
const asText = (...places) => places.map(place => `'id' || id${place} AS id${place + 3}`).join();

const H2O = {
  g: `SELECT printf('id%03d', ${draw(100, 1)}) id1, printf('id%03d', ${draw(100, 2)}) id2, printf('id%010d', ${draw(1e5, 3)}) id3,
        ${draw(100, 4)} id4, ${draw(100, 5)} id5, ${draw(1e5, 6)} id6, ${draw(5, 7)} v1, ${draw(15, 8)} v2, ${value(9)} v3
      FROM range(${ROWS}) t(i)`,
  x: `SELECT ${draw(10, 1)} id1, ${draw(1e4, 2)} id2, i::INTEGER id3, ${asText(1, 2, 3)}, ${value(3)} v1 FROM ${shuffled(ROWS, 4)}`,
  big: `SELECT ${moved(draw(10, 5), 10)} id1, ${moved(draw(1e4, 6), 1e4)} id2, ${moved('i', ROWS)} id3, ${asText(1, 2, 3)}, ${value(7)} v2
        FROM ${shuffled(ROWS, 8)}`,
  medium: `SELECT ${moved(draw(10, 9), 10)} id1, ${moved('i', 1e4)} id2, ${asText(1, 2)}, ${value(10)} v2 FROM ${shuffled(1e4, 11)}`,
  small: `SELECT ${moved('i', 10)} id1, ${asText(1)}, ${value(12)} v2 FROM ${shuffled(10, 13)}`,
};

async function generateH2o(folder) {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create()).connect();
  for (const [name, sql] of Object.entries(H2O))
    await connection.run(`COPY (${sql}) TO '${join(folder, name)}.parquet'`);
}

/** The folder of a suite's tables. */
export async function tablesOf(suite, scale = 1) {
  const folder = join(DATA, `${suite}-${scale}`);
  if (existsSync(folder)) return folder;
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  if (suite === 'h2o') await generateH2o(partial);
  else generateTpc(suite, scale, partial);
  renameSync(partial, folder);
  return folder;
}
