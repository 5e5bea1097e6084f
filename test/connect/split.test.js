import test from 'ava';
import { functions as F } from '../../dist/index.js';
import { rejectsWith } from './failure.js';
import { counting, mockCluster, resultOf } from './mock-server.js';
import { functionsIn, partsOf } from './plans.js';

const twice = F.udf(n => n * 2, 'bigint', { name: 'twice' });
const isEven = F.udf(n => n % 2 === 0, 'boolean');

async function setUp(t, rowLimit = Number.POSITIVE_INFINITY) {
  const { mock, cluster } = await mockCluster(t, { config: { 'flintframe.connect.maxLocalRows': rowLimit } });
  mock.schema = 'id BIGINT, note STRING';
  mock.answer = () => resultOf('id BIGINT', counting(3, 2));
  return { mock, cluster, events: await cluster.table('events') };
}

test('what lies below a UDF runs on the cluster, which sends only the columns that are read', async t => {
  const { mock, events } = await setUp(t);
  const total = events.filter(F.length('note').gt(1)).select(twice('id').as('n')).agg(F.sum('n').as('total'));
  t.deepEqual(await total.collectAsync(), [{ total: 30 }]);
  t.deepEqual(functionsIn(mock.lastPlan), ['>', 'length']);
  t.regex(
    total.explainString(),
    /Locally, in JavaScript:.*twice.*FromCluster 1.*On the cluster at 127.0.0.1:\d+, part 1:.*length.*Table events/s,
  );
  t.regex(events.explainString(), /^== Physical Plan ==\nOn the cluster at 127.0.0.1:\d+:\nTable events/);
});

test("a filter's conditions before a UDF run on the cluster, and later or random ones do not", async t => {
  const { mock, events } = await setUp(t);
  const ids = events.select('id');
  t.deepEqual(await ids.filter(F.col('id').geq(1).and(isEven('id')).and(F.col('id').lt(4))).collectAsync(), [
    { id: 2 },
  ]);
  t.deepEqual(functionsIn(mock.lastPlan), ['>=']);
  await ids.filter(F.rand().lt(0.5).and(isEven('id'))).collectAsync();
  t.deepEqual(functionsIn(mock.lastPlan), []);
});

test('an aggregate inside a UDF runs on the cluster', async t => {
  const { mock, events } = await setUp(t);
  mock.answer = () => resultOf('note STRING, n BIGINT', [[['a', 21]]]);
  t.deepEqual(
    await events
      .groupBy('note')
      .agg(twice(F.sum('id')).as('n'))
      .collectAsync(),
    [{ note: 'a', n: 42 }],
  );
  t.deepEqual(functionsIn(partsOf(mock.lastPlan, 'aggregate')), ['sum']);
  mock.answer = () => resultOf('n BIGINT', [[[4]]]);
  t.deepEqual(await events.select(twice(F.count('*')).as('n')).collectAsync(), [{ n: 8 }]);
});

test('SQL with a registered function leaves its FROM and WHERE to the cluster', async t => {
  const { mock, cluster } = await setUp(t);
  cluster.udf.register('twice', twice);
  const frame = await cluster.sql(
    'SELECT max(twice(e.id)) AS n FROM events e JOIN others USING (note) WHERE note = ?',
    ['a'],
  );
  t.deepEqual(await frame.collectAsync(), [{ n: 10 }]);
  t.is(partsOf(partsOf(mock.lastPlan, 'filter'), 'join').length, 1);
  await rejectsWith(t, 'NOT_IMPLEMENTED', cluster.sql('INSERT INTO others SELECT twice(id) FROM events'), /write/);
});

test('the row limit stops a query that pulls too much, and can be raised', async t => {
  const { mock, cluster, events } = await setUp(t, 5);
  const doubled = events.select(twice('id'));
  await rejectsWith(
    t,
    'LIMIT_EXCEEDED.LOCAL_ROWS',
    doubled.collectAsync(),
    /more than 5 rows.*flintframe.connect.maxLocalRows/,
  );
  await mock.first('Interrupt');
  t.is(partsOf(mock.lastPlan, 'long').at(-1), 5n);
  t.is((await events.select('id').collectAsync()).length, 6);
  cluster.conf.set('flintframe.connect.maxLocalRows', 6);
  t.is((await doubled.collectAsync()).length, 6);
  cluster.conf.set('flintframe.connect.maxLocalRows', 'many');
  await rejectsWith(t, 'INVALID_CONF_VALUE.TYPE_MISMATCH', doubled.collectAsync(), /'many'/);
});

test('a limit above a UDF goes to the cluster', async t => {
  const { mock, events } = await setUp(t);
  t.is((await events.select(twice('id')).limit(3).collectAsync()).length, 3);
  t.is(mock.lastPlan.relType.value.limit, 3);
});

test('the local part gives rows while the cluster is still running, and its failure interrupts the query', async t => {
  const { mock, events } = await setUp(t);
  mock.answer = async function* () {
    yield* resultOf('id BIGINT', counting(1, 2));
    await new Promise(() => {});
  };
  const rows = events.select(twice('id').as('n'))[Symbol.asyncIterator]();
  t.deepEqual([(await rows.next()).value, (await rows.next()).value], [{ n: 0 }, { n: 2 }]);
  const broken = F.udf(() => JSON.parse('{'), 'int', { name: 'broken' });
  await t.throwsAsync(events.select(broken('id')).collectAsync(), { message: /broken/ });
  t.is((await mock.first('Interrupt')).interrupt.value, mock.requests('ExecutePlan')[1].operationId);
  await rows.return();
});

test('async functions and row functions read a cluster, and a local frame of one is sent there', async t => {
  const { mock, cluster, events } = await setUp(t);
  const later = F.udf(async n => n * 2, 'bigint');
  const mapped = events
    .select(later('id').as('n'))
    .map(({ n }) => n + 1, 'bigint')
    .filter(async row => row.value > 7);
  t.deepEqual(await mapped.collectAsync(), [{ value: 9 }, { value: 11 }]);
  t.deepEqual(
    await events
      .select('id')
      .mapPartitions(rows => [[...rows].length], 'int')
      .collectAsync(),
    [{ value: 6 }],
  );
  const local = await cluster.toLocal(cluster.range(6));
  await events
    .select('id')
    .join(local.select(later('id').as('id')), 'id')
    .collectAsync();
  t.is(partsOf(mock.lastPlan, 'localRelation').length, 1);
});
