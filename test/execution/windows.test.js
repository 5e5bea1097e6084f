import test from 'ava';
import fc from 'fast-check';
import { checkProperty, randomRows, session, viewOf } from '../support/random-tables.js';

const edge = offset => `${Math.abs(offset)} ${offset < 0 ? 'PRECEDING' : 'FOLLOWING'}`;
const total = values => (values.length ? values.reduce((sum, value) => sum + value, 0) : null);

test('sliding aggregates of any width agree with adding up each frame afresh', t => {
  checkProperty(40, randomRows, fc.integer({ min: -90, max: 5 }), fc.nat(120), (rows, from, width) => {
    const found = viewOf(session(), 't', rows)
      .sql(`SELECT sum(i) OVER w exact, sum(i * 0.5D) OVER w halves, count(s) OVER w known, min(i) OVER w least, last(s) OVER w latest,
        var_pop(id) OVER w spread FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN ${edge(from)} AND ${edge(from + width)}) ORDER BY id`)
      .collect();
    const expected = rows.map((_, at) => {
      const frame = rows.slice(Math.max(at + from, 0), Math.max(at + from + width + 1, 0));
      const numbers = frame.map(row => row[1]).filter(value => value !== null);
      return {
        exact: total(numbers),
        halves: total(numbers.map(value => value / 2)),
        known: frame.filter(row => row[4] !== null).length,
        least: numbers.length ? Math.min(...numbers) : null,
        latest: frame.at(-1)?.[4] ?? null,
        spread: frame.length ? ((frame.length ** 2 - 1) / 12).toFixed(6) : undefined,
      };
    });
    t.deepEqual(
      found.map(row => ({ ...row, spread: row.spread?.toFixed(6) })),
      expected,
    );
  });
});

for (const width of [3, 100]) {
  test(`NaN, infinity and a huge value leave no trace in a frame of ${width} rows`, t => {
    const rows = session()
      .sql(`SELECT * FROM (SELECT id, sum(x) OVER w total, avg(x) OVER w mean, max(x) OVER w most, var_samp(x) OVER w spread
        FROM (SELECT id, CASE id WHEN 1 THEN double('NaN') WHEN 2 THEN double('Infinity') WHEN 3 THEN 1e300 ELSE 1 END x FROM range(400))
        WINDOW w AS (ORDER BY id ROWS ${width - 1} PRECEDING)) WHERE id >= ${width + 3}`)
      .drop('id')
      .distinct();
    t.deepEqual(rows.collect(), [{ total: width, mean: 1, most: 1, spread: 0 }]);
  });
}

test('a large input keeps its order, and has the values that its partitions have alone', t => {
  const frame = session()
    .range(120_000)
    .selectExpr('id', 'int(id * 31 % 50) k', 'id * 7919 % 1009 v')
    .localCheckpoint();
  const over = 'OVER (PARTITION BY k ORDER BY v DESC)';
  const ranked = input => input.selectExpr('*', `rank() ${over} r`, `sum(id) ${over} total`);
  const all = ranked(frame).localCheckpoint();
  t.deepEqual(all.limit(3).toColumns().id, [0, 1, 2]);
  t.deepEqual(
    all.filter('k = 7').collect(),
    ranked(frame.filter('k = 7').selectExpr('id', 'bigint(k) k', 'v'))
      .orderBy('id')
      .collect(),
  );
});

test('narrow frames add their rows in order, to the last digit', t => {
  const numbers = fc.array(fc.double({ min: -1e9, max: 1e9, noNaN: true }), { minLength: 1030, maxLength: 1100 });
  checkProperty(15, numbers, fc.nat(31), (x, before) => {
    const found = session()
      .createDataFrame({ id: [...x.keys()], x }, 'id INT, x DOUBLE')
      .selectExpr('id', `sum(x) OVER (PARTITION BY id div 100 ORDER BY id ROWS ${before} PRECEDING) total`)
      .orderBy('id');
    t.deepEqual(
      found.toColumns().total,
      x.map((_, at) => total(x.slice(Math.max(at - before, at - (at % 100)), at + 1))),
    );
  });
});
