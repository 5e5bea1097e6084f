import test from 'ava';
import fc from 'fast-check';
import { fast } from '../../dist/execution/fast-paths.js';
import { host } from '../../dist/execution/host/node.js';
import { SparkSession as Unbundled } from '../../dist/index.js';
import { ON_WORKERS, ONE_THREAD, PLAIN, SPILLING } from '../support/modes.js';
import { checkProperty, session } from '../support/random-tables.js';

// Every step keeps the same columns, so that any can follow any other. Nothing in them depends on the order of rows.

const orNull = (value, seed) => `if(pmod(hash(id, ${seed}), 11) = 0, NULL, ${value})`;
const draw = (count, seed) => `pmod(hash(id, ${seed}), ${count})`;
const tableOf = (
  rows,
  seed,
) => `SELECT id, ${orNull(draw(7, seed), 1)} k, ${orNull(`${draw(rows, seed + 1)} * 3`, 2)} n,
  ${orNull(`xxhash64(${draw(Math.ceil(rows / 3), 5)})`, 3)} w, ${orNull(`decimal(${draw(2000, seed + 2)} / 100)`, 4)} m,
  ${orNull(`array(0D, -0D, double('NaN'), 1.5D, id / 4)[${draw(5, seed)}]`, 5)} d,
  ${orNull(`concat(array('', 'http://a.example/', 'é😀')[${draw(3, seed)}], ${draw(40, 6)})`, 6)} s,
  ${orNull(`concat('row ', ${draw(rows * 2, 7)})`, 7)} u FROM range(${rows})`;

const COLUMNS = ['id', 'k', 'n', 'w', 'm', 'd', 's', 'u'];
const columns = (changed = {}, side = '') => COLUMNS.map(name => `${changed[name] ?? side + name} AS ${name}`).join();
const key = fc.constantFrom('k', 'n', 'w', 'm', 's', 'u', 'array(k, n)', 'struct(s, k)');
const keys = fc.uniqueArray(key, { minLength: 1, maxLength: 3 });
const order = fc
  .tuple(fc.constantFrom(...COLUMNS, 'array(s, u)'), fc.constantFrom('', 'DESC', 'NULLS LAST'))
  .map(parts => parts.join(' '));
const TIES = 'id, k, n, w, m, s, u, d, string(d)';

const condition = fc.constantFrom(
  ...['k = 3', 'id < 900', 'id BETWEEN 100 AND 70000', 'n IS NULL OR n > 50', 'w > 0', 'm IN (1, 2, 19)', 'd >= 1.5'],
  ...[
    "s LIKE '%example/1%'",
    "u LIKE 'row _1%'",
    "s < 'http'",
    "u IN ('row 1', 'row 22') OR length(u) > 6",
    "s <> '7' AND k <> 1",
  ],
  ...[
    'n IN (SELECT n FROM b WHERE k = 1)',
    '(k, n) NOT IN (SELECT k, id FROM c WHERE k < 2)',
    'm > (SELECT avg(m) FROM b)',
  ],
  ...[
    'k = 1 OR EXISTS (SELECT 1 FROM b WHERE b.n = t.n)',
    'NOT EXISTS (SELECT 1 FROM c WHERE c.k = t.k AND c.s <> t.s AND c.m > 18)',
  ],
);
const joinCondition = fc.constantFrom(
  ...['t.id = o.id', 't.n = o.n', 't.n = o.id AND t.k = o.k', 't.u = o.u', 't.w = o.w AND t.m < o.m', 't.n <=> o.id'],
  ...['t.id BETWEEN o.n - 1 AND o.n + 1', 't.k = o.k AND t.id >= o.n AND t.id < o.n + 3', 't.id = o.n OR t.u = o.u'],
);
const measures = {
  id: 'min(id)',
  k: 'int(count(*) % 7)',
  n: 'int(sum(n) % 1000)',
  w: 'max(w)',
  m: 'decimal(avg(m))',
  s: 'max(s)',
  u: 'min(u)',
  d: 'double(count(d))',
};
const otherMeasures = { ...measures, k: 'int(count(DISTINCT s) % 7)', d: 'median(n)', n: 'size(collect_set(k))' };
const windowed = fc.constantFrom(
  ...['row_number() OVER x', 'rank() OVER x', 'lag(n, 2) IGNORE NULLS OVER x', 'sum(k) OVER x', 'count(s) OVER x'],
  ...['max(n)', 'avg(k)', 'percentile(n, 0.3)', 'mode(k, true)', 'size(collect_set(k)'].map(
    call => `${call} OVER (x ROWS BETWEEN 40 PRECEDING AND 3 FOLLOWING)${call.startsWith('size') ? ')' : ''}`,
  ),
);

/** Each gives SQL over the relation `t`. */
const step = fc.oneof(
  condition.map(where => t => `SELECT * FROM ${t} WHERE ${where}`),
  fc
    .constantFrom({ s: 'upper(s)' }, { n: 'n + k', u: 'concat(u, s)' }, { w: 'w DIV 3', m: 'decimal(m * 2)' })
    .map(changed => t => `SELECT ${columns(changed)} FROM ${t}`),
  fc.tuple(fc.constantFrom('INNER', 'LEFT', 'RIGHT', 'FULL'), fc.constantFrom('b', 'c'), joinCondition).map(
    ([type, other, on]) =>
      t =>
        `SELECT ${columns({ k: 'o.k', s: 'o.s', m: 'coalesce(t.m, o.m)' }, 't.')} FROM ${t} ${type} JOIN ${other} o ON ${on}`,
  ),
  fc.tuple(fc.constantFrom('SEMI', 'ANTI'), fc.constantFrom('a', 'c'), joinCondition).map(
    ([type, other, on]) =>
      t =>
        `SELECT * FROM ${t} ${type} JOIN ${other} o ON ${on}`,
  ),
  fc.constant(
    t =>
      `SELECT ${columns({ s: 'c.s', u: 'b.u' }, 't.')} FROM ${t} JOIN b ON t.n = b.id JOIN c ON b.k = c.id WHERE c.id < 4`,
  ),
  fc.tuple(keys, fc.constantFrom(measures, otherMeasures), fc.constantFrom('', 'WITH ROLLUP')).map(
    ([by, computed, sets]) =>
      t =>
        `SELECT ${columns(computed)} FROM ${t} GROUP BY ${by} ${sets}`,
  ),
  fc.tuple(key, order, windowed).map(
    ([by, first, call]) =>
      t =>
        `SELECT ${columns({ n: `int(${call.replace(/\bx\b(?= ROWS)/, `PARTITION BY ${by} ORDER BY ${first}, ${TIES}`)})` })} FROM ${t} WINDOW x AS (PARTITION BY ${by} ORDER BY ${first}, ${TIES})`,
  ),
  fc.tuple(key, order).map(
    ([by, first]) =>
      t =>
        `SELECT ${COLUMNS} FROM (SELECT *, rank() OVER (PARTITION BY ${by} ORDER BY ${first}) r FROM ${t}) WHERE r <= 2`,
  ),
  fc.tuple(order, fc.constantFrom(5, 700, 40_000)).map(
    ([first, count]) =>
      t =>
        `SELECT * FROM ${t} ORDER BY ${first}, ${TIES} LIMIT ${count}`,
  ),
  fc.tuple(fc.constantFrom('UNION ALL', 'UNION', 'EXCEPT ALL', 'INTERSECT'), fc.constantFrom('a', 'b')).map(
    ([operation, other]) =>
      t =>
        `SELECT ${columns({ d: 'abs(d)' })} FROM ${t} ${operation} SELECT ${columns({ d: 'abs(d)' })} FROM ${other}`,
  ),
  fc.constant(
    t =>
      `WITH x AS (SELECT DISTINCT ${columns({ d: 'abs(d)' })} FROM ${t}) SELECT * FROM x WHERE k = 1 UNION ALL SELECT * FROM x WHERE k = 2 AND n > 9`,
  ),
);
const pipeline = fc
  .array(step, { minLength: 1, maxLength: 3 })
  .map(steps => steps.reduce((sql, next) => next(`(${sql}) t`), 'SELECT * FROM a'));

/** Gives a function that runs SQL under some settings, over tables of these sizes. */
function runnerFor(sizes, spark = session()) {
  for (const [place, name] of ['a', 'b', 'c'].entries())
    spark
      .sql(tableOf(sizes[place], place * 10))
      .localCheckpoint()
      .createOrReplaceTempView(name);
  return (sql, conf, read) => {
    for (const [name, value] of Object.entries(conf)) spark.conf.set(name, value);
    try {
      return read(spark.sql(sql));
    } finally {
      for (const name of Object.keys(conf)) spark.conf.unset(name);
    }
  };
}

const rowsOf = frame => frame.collectText().map(String);
const digestOf = frame => rowsOf(frame.selectExpr('count(*)', `sum(hash(${COLUMNS}))`));

test('a random pipeline gives the same rows optimised, compiled and plain', t => {
  const run = runnerFor([2500, 1200, 30]);
  checkProperty(50, pipeline, sql => {
    t.deepEqual(run(sql, {}, rowsOf).sort(), run(sql, PLAIN, rowsOf).sort(), sql);
  });
});

test('it gives them before the fast paths have loaded, as in a browser', t => {
  host.loadFastPaths = () => undefined;
  const sizes = [1200, 600, 30];
  const [run, runPlainly] = [runnerFor(sizes), runnerFor(sizes, Unbundled.builder().getOrCreate())];
  checkProperty(40, pipeline, sql => {
    t.deepEqual(runPlainly(sql, { 'flintframe.threads': '1' }, rowsOf).sort(), run(sql, {}, rowsOf).sort(), sql);
  });
  t.deepEqual(fast, {});
});

test('it gives them in the same order on any number of threads, and when everything spills', t => {
  const run = runnerFor([1500, 1100, 30]);
  checkProperty(30, pipeline, sql => {
    const expected = run(sql, ONE_THREAD, rowsOf);
    t.deepEqual(run(sql, ON_WORKERS, rowsOf), expected, sql);
    t.deepEqual(run(sql, { ...ON_WORKERS, ...SPILLING }, rowsOf), expected, sql);
  });
});

test('it gives the same rows at a size that has long sorts, partial aggregates and stored columns', t => {
  const run = runnerFor([540_000, 70_000, 30]);
  const single = step.map(next => next('a t'));
  checkProperty(8, single, sql => {
    t.deepEqual(
      run(sql, {}, digestOf),
      run(sql, { ...PLAIN, 'spark.sql.codegen.factoryMode': 'FALLBACK' }, digestOf),
      sql,
    );
  });
});
