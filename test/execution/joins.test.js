import test from 'ava';
import fc from 'fast-check';
import { broadcast } from 'flintframe/functions';
import { planOf } from '../support/plans.js';
import { checkProperty, groupKey, randomRows, session, viewOf } from '../support/random-tables.js';

const same = (column, nullSafe) => (a, b) =>
  (nullSafe || a[column] !== null) && groupKey([a[column]]) === groupKey([b[column]]);

const CONDITIONS = {
  'a.id = b.id': same(0),
  'a.s = b.s AND a.l = b.l': (a, b) => same(4)(a, b) && same(2)(a, b),
  'a.d <=> b.d AND a.id < b.id': (a, b) => same(3, true)(a, b) && a[0] < b[0],
  'a.i = b.i AND a.b AND b.id > 3': (a, b) => same(1)(a, b) && a[5] === true && b[0] > 3,
  'a.id > b.id + 3 AND a.id < b.id + 6': (a, b) => a[0] > b[0] + 3 && a[0] < b[0] + 6,
};

function nestedLoops(type, left, right, matches) {
  const pairs = left.flatMap(a => right.filter(b => matches(a, b)).map(b => [a[0], b[0]]));
  const matched = (rows, side, wanted) => {
    const ids = new Set(pairs.map(pair => pair[side]));
    return rows.map(([id]) => id).filter(id => ids.has(id) === wanted);
  };
  if (type === 'SEMI' || type === 'ANTI') return matched(left, 0, type === 'SEMI').map(id => [id]);
  const lonelyLeft = type === 'LEFT' || type === 'FULL' ? matched(left, 0, false).map(id => [id, 'NULL']) : [];
  const lonelyRight = type === 'RIGHT' || type === 'FULL' ? matched(right, 1, false).map(id => ['NULL', id]) : [];
  return [...pairs, ...lonelyLeft, ...lonelyRight];
}

test('every join, built from either side, agrees with nested loops', t => {
  const types = fc.constantFrom('INNER', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI');
  const conditions = fc.constantFrom(...Object.keys(CONDITIONS));
  checkProperty(
    150,
    randomRows,
    randomRows,
    types,
    conditions,
    fc.constantFrom('a', 'b'),
    (left, more, type, on, built) => {
      const right = more.slice(0, 60);
      const spark = viewOf(viewOf(session(), 'a', left), 'b', right);
      const columns = type === 'SEMI' || type === 'ANTI' ? 'a.id' : 'a.id, b.id';
      const found = spark
        .sql(`SELECT /*+ BROADCAST(${built}) */ ${columns} FROM a ${type} JOIN b ON ${on}`)
        .collectText();
      t.deepEqual(found.map(String).sort(), nestedLoops(type, left, right, CONDITIONS[on]).map(String).sort());
    },
  );
});

test('a broadcast hint chooses the build side, whatever the sizes', t => {
  const spark = session();
  const [small, large] = [spark.range(3), spark.range(1e6)];
  t.regex(planOf(broadcast(large).join(small, 'id')), /BroadcastHashJoin .*BuildLeft/);
  t.regex(planOf(small.join(large.hint('broadcast'), 'id')), /BroadcastHashJoin .*BuildRight/);
  t.regex(planOf(small.join(large, 'id')), /\sHashJoin .*BuildLeft/);
});
