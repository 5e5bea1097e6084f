// Prints the benchmark's tables. Arguments choose sections; --only, --libraries and --rows narrow them further.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { ZONE } from './data.js';
import { SUITES, sameDigest } from './jobs.js';
import { startupTimes } from './startup.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rows: { type: 'string' },
    only: { type: 'string' },
    libraries: { type: 'string' },
    pyspark: { type: 'boolean' },
  },
});

const TITLES = { flintframe: 'Flintframe', arquero: 'Arquero', polars: 'nodejs-polars', duckdb: 'DuckDB' };
const ALL = Object.keys(TITLES);
const MILLION = 1_000_000;

/** In `files`, DuckDB goes first since it writes the Parquet file. */
const SECTIONS = {
  core: { suites: ['core', 'objects'], libraries: ALL, sizes: [MILLION, 10 * MILLION] },
  hard: { suites: ['hard'], libraries: ALL, sizes: [MILLION] },
  tpch: { suites: ['tpch'], libraries: ['flintframe', 'duckdb'], sizes: [600_000] },
  files: { suites: ['files'], libraries: ['duckdb', 'flintframe', 'arquero'], sizes: [MILLION] },
  small: { suites: ['small'], libraries: ['flintframe', 'arquero'], sizes: [100] },
};

const folder = mkdtempSync(join(tmpdir(), 'flintframe-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

function measure(library, suite, rows, forMemory = false) {
  const task = JSON.stringify({ library, suite, rows, folder, forMemory, only: options.only?.split(',') });
  // Flintframe runs under Node's default heap. The others get what they need.
  const flags = library === 'flintframe' ? [] : ['--max-old-space-size=16000'];
  const args = ['--expose-gc', ...flags, fileURLToPath(new URL('worker.js', import.meta.url)), task];
  return JSON.parse(
    execFileSync(process.execPath, args, { env: { ...process.env, TZ: ZONE }, stdio: ['ignore', 'pipe', 'inherit'] }),
  );
}

const rounded = value =>
  Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString('en', { maximumFractionDigits: 3 });
const printRow = cells => console.log(`| ${cells.join(' | ')} |`);

function report(section, rows) {
  const chosen = SECTIONS[section].libraries.filter(library => options.libraries?.includes(library) ?? true);
  const { suites } = SECTIONS[section];
  const runs = Object.fromEntries(chosen.map(library => [library, suites.map(suite => measure(library, suite, rows))]));
  const libraries = ALL.filter(library => runs[library]);
  const ratios = libraries.map(() => []);
  console.log(`\n${section}, ${rows.toLocaleString('en')} rows, in milliseconds\n`);
  printRow(['Job', ...libraries.map(library => TITLES[library])]);
  printRow(['---', ...libraries.map(() => '---:')]);
  for (const [index, suite] of suites.entries()) {
    for (const [name, { title }] of Object.entries(SUITES[suite])) {
      const results = libraries.map(library => runs[library][index].jobs[name]);
      if (!results[0]) continue;
      const cell = (result, column) => {
        if (!result) return 'n/a';
        ratios[column].push(result.ms / results[0].ms);
        if (sameDigest(suite, results[0].digest, result.digest)) return rounded(result.ms);
        process.exitCode = 1;
        return `${rounded(result.ms)} (ANOTHER ANSWER)`;
      };
      printRow([title, ...results.map(cell)]);
    }
  }
  const mean = list => Math.exp(list.reduce((sum, ratio) => sum + Math.log(ratio), 0) / list.length);
  printRow(['Geometric mean, as a multiple of ours', ...ratios.map(list => `${rounded(mean(list))}×`)]);
  if (section === 'core')
    printRow([
      'Peak memory of the first eight, MB',
      ...libraries.map(library => rounded(measure(library, 'core', rows, true).peakMegabytes)),
    ]);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
const OTHERS = {
  startup() {
    for (const [name, ms] of Object.entries(startupTimes(options.pyspark)))
      console.log(`\nProcess start to first result, ${name}: ${rounded(ms)} ms`);
  },
  keys() {
    console.log();
    execFileSync(process.execPath, [fileURLToPath(new URL('keys.js', import.meta.url))], { stdio: 'inherit' });
  },
};
const names = [...Object.keys(SECTIONS), ...Object.keys(OTHERS)];
const unknown = positionals.find(name => !names.includes(name));
if (unknown) throw new Error(`There is no section '${unknown}'. The sections are ${names.join(', ')}.`);

for (const section of positionals.length ? positionals : names) {
  if (OTHERS[section]) OTHERS[section]();
  else for (const rows of options.rows ? [Number(options.rows)] : SECTIONS[section].sizes) report(section, rows);
}
