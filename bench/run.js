// Prints the benchmark's tables. Arguments choose sections; --only, --libraries and --rows narrow them further.
// --queries names the folder that has the public suites' queries, in `tpch`, `tpcds` and `h2o`.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { ZONE } from './data.js';
import { SUITES, sameDigest } from './jobs.js';
import { geometricMean, printHead, printRow, rounded, wrong } from './print.js';
import { reportSuite } from './public/report.js';
import { startupTimes } from './startup.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rows: { type: 'string' },
    only: { type: 'string' },
    libraries: { type: 'string' },
    queries: { type: 'string', default: '../shared/benchmarks' },
    pyspark: { type: 'boolean' },
  },
});

const TITLES = { flintframe: 'Flintframe', arquero: 'Arquero', polars: 'nodejs-polars', duckdb: 'DuckDB' };
const ALL = Object.keys(TITLES);
const MILLION = 1_000_000;

const SECTIONS = {
  core: { suites: ['core', 'objects'], libraries: ALL, sizes: [MILLION, 10 * MILLION] },
  hard: { suites: ['hard'], libraries: ALL, sizes: [MILLION] },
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

function report(section, rows) {
  const chosen = SECTIONS[section].libraries.filter(library => options.libraries?.includes(library) ?? true);
  const { suites } = SECTIONS[section];
  const runs = Object.fromEntries(chosen.map(library => [library, suites.map(suite => measure(library, suite, rows))]));
  const libraries = ALL.filter(library => runs[library]);
  const ratios = libraries.map(() => []);
  printHead(`${section}, ${rows.toLocaleString('en')} rows, in milliseconds`, [
    'Job',
    ...libraries.map(library => TITLES[library]),
  ]);
  for (const [index, suite] of suites.entries()) {
    for (const [name, { title }] of Object.entries(SUITES[suite])) {
      const results = libraries.map(library => runs[library][index].jobs[name]);
      if (!results[0]) continue;
      const cell = (result, column) => {
        if (!result) return 'n/a';
        ratios[column].push(result.ms / results[0].ms);
        return sameDigest(results[0].digest, result.digest) ? rounded(result.ms) : wrong(rounded(result.ms));
      };
      printRow([title, ...results.map(cell)]);
    }
  }
  printRow(['Geometric mean, as a multiple of ours', ...ratios.map(list => `${rounded(geometricMean(list))}×`)]);
  if (section === 'core')
    printRow([
      'Peak memory of the first eight, MB',
      ...libraries.map(library => rounded(measure(library, 'core', rows, true).peakMegabytes)),
    ]);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
const OURS = { title: 'Flintframe' };
const ONE_THREAD = { title: 'On one thread', conf: { 'flintframe.threads': '1' } };
const LAZY = { title: 'With lazy', lazy: true };

const script = name => () =>
  execFileSync(process.execPath, [fileURLToPath(new URL(`${name}.js`, import.meta.url))], { stdio: 'inherit' });

const PUBLIC = {
  tpch: () => reportSuite('tpch', options, { variants: [OURS, ONE_THREAD] }),
  tpcds: () => reportSuite('tpcds', options, { variants: [OURS] }),
  h2o: () => reportSuite('h2o', options, { variants: [OURS] }),
  files: () => reportSuite('tpch', options, { fromFiles: true, variants: [OURS, LAZY, ONE_THREAD] }),
  formats: script('formats'),
};
const OTHERS = {
  startup() {
    for (const [name, ms] of Object.entries(startupTimes(options.pyspark)))
      console.log(`\nProcess start to first result, ${name}: ${rounded(ms)} ms`);
  },
  keys: script('keys'),
  stalls: script('stalls'),
  growth: script('growth'),
  spilling: script('spilling'),
};
/** These run only when they are named. */
const LONG = {
  scale10: () =>
    reportSuite('tpch', options, {
      fromFiles: true,
      scale: 10,
      variants: [{ title: 'Flintframe, 1 GB budget', lazy: true, conf: { 'flintframe.memory.limit': '1g' } }],
    }),
};
const usual = [PUBLIC, SECTIONS, OTHERS].flatMap(Object.keys);
const names = [...usual, ...Object.keys(LONG)];
const unknown = positionals.find(name => !names.includes(name));
if (unknown) throw new Error(`There is no section '${unknown}'. The sections are ${names.join(', ')}.`);

for (const section of positionals.length ? positionals : usual) {
  const run = PUBLIC[section] ?? OTHERS[section] ?? LONG[section];
  if (run) await run();
  else for (const rows of options.rows ? [Number(options.rows)] : SECTIONS[section].sizes) report(section, rows);
}
