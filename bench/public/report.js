import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { geometricMean, printHead, printRow, rounded, wrong } from '../print.js';
import { tablesOf } from './data.js';
import { queriesIn } from './queries.js';

/** For the worst query, DuckDB's time counts as at least this. */
const LEAST_MS = 25;
const TITLES = { tpch: 'TPC-H', tpcds: 'TPC-DS', h2o: 'db-benchmark' };

function measure(task) {
  const script = fileURLToPath(new URL('measure.js', import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, [script], { input: JSON.stringify(task), stdio: ['pipe', 'pipe', 'inherit'] }),
  );
}

/** Spark rounds a decimal quotient to six places, and `round(23 / 40, 2)` up. DuckDB does neither. */
const agree = (ours, theirs) =>
  ours.length === theirs.length &&
  ours.every(
    (sum, place) =>
      (sum === null) === (theirs[place] === null) &&
      Math.abs(sum - theirs[place]) <= 1e-6 * Math.abs(sum) + 5e-4 * ours[0],
  );

/**
 * Prints a suite's times for each variant of ours beside DuckDB's. A variant is a title and what `measure.js` takes.
 * From files, each query has a process of its own.
 */
export async function reportSuite(suite, { queries: root, only }, { fromFiles = false, scale = 1, variants }) {
  const folder = await tablesOf(suite, scale);
  const queries = queriesIn(join(root, suite), folder).filter(({ name }) => only?.split(',').includes(name) ?? true);
  const engines = [
    ...variants.map(variant => ({ engine: 'flintframe', ...variant })),
    { engine: 'duckdb', title: 'DuckDB' },
  ];
  const runs = engines.map(() => ({}));
  for (const some of fromFiles ? queries.map(query => [query]) : [queries])
    for (const [place, engine] of engines.entries())
      Object.assign(runs[place], measure({ ...engine, folder, queries: some, fromFiles }));

  const theirs = runs.at(-1);
  const title = `${TITLES[suite] ?? suite}${scale === 1 ? '' : ` at scale ${scale}`}, ${fromFiles ? 'from files' : 'loaded'}, in milliseconds`;
  printHead(title, ['Query', ...engines.map(engine => engine.title)]);
  for (const { name } of queries) {
    const cell = ({ ms, megabytes }) => (fromFiles ? `${rounded(ms)} (${rounded(megabytes)} MB)` : rounded(ms));
    printRow([
      name,
      ...runs.map(run => (agree(run[name].digest, theirs[name].digest) ? cell(run[name]) : wrong(cell(run[name])))),
    ]);
  }
  const ratios = (run, figure, least = 0) =>
    queries.map(({ name }) => run[name][figure] / Math.max(theirs[name][figure], least));
  const summary = (name, of) => printRow([name, ...runs.map(of)]);
  summary("Geometric mean, as a multiple of DuckDB's", run => `${geometricMean(ratios(run, 'ms')).toFixed(2)}×`);
  if (fromFiles) summary('The same for peak memory', run => `${geometricMean(ratios(run, 'megabytes')).toFixed(2)}×`);
  summary('Worst query', run => {
    const all = ratios(run, 'ms', LEAST_MS);
    return run === theirs ? '' : `${Math.max(...all).toFixed(1)}× (${queries[all.indexOf(Math.max(...all))].name})`;
  });
  summary('Queries faster than DuckDB', run =>
    run === theirs ? '' : `${ratios(run, 'ms').filter(ratio => ratio < 1).length} of ${queries.length}`,
  );
}
