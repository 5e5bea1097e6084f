import test from 'ava';
import { valuesOf } from '../../dist/columns/index.js';
import { functions as F, SparkSession, Window } from '../../dist/index.js';
import { decodeArrow } from '../../dist/io/arrow/ipc.js';
import { failsWith } from '../support/session.js';
import { rejectsWith } from './failure.js';
import { connected, counting, mockCluster, resultOf } from './mock-server.js';
import { functionsIn, partsOf } from './plans.js';

const local = SparkSession.builder().create();

/** A session whose every table has these columns, and `sent`, which gives the plan that a frame sends. */
async function setUp(t) {
  const { mock, cluster } = await mockCluster(t);
  mock.schema = 'shop STRING, day INT, xs ARRAY<INT>';
  const sent = async frame => (await frame.collectAsync()) && mock.lastPlan;
  return { mock, cluster, sent, sales: await cluster.table('db.sales') };
}

test('a transformation is checked at once, with no word to the server', async t => {
  const { mock, sales } = await setUp(t);
  const before = mock.calls.length;
  t.deepEqual(sales.select('sales.shop', F.col('day').divide(2).as('half')).dtypes, [
    ['shop', 'string'],
    ['half', 'double'],
  ]);
  failsWith(t, 'UNRESOLVED_COLUMN.WITH_SUGGESTION', () => sales.select('shoop'));
  t.is(mock.calls.length, before);
});

test('a synchronous action names what to use in its place', async t => {
  const { sales } = await setUp(t);
  const actions = [
    [() => sales.collect(), /collectAsync/],
    [() => sales.count(), /countAsync/],
    [() => sales.show(), /showAsync/],
    [() => sales.first(), /limit\(n\).collectAsync/],
    [() => [...sales], /for await/],
    [() => sales.toColumns(), /toLocal/],
    [() => sales.groupBy('shop').pivot('day'), /Pass the values/],
    [() => sales.map(row => row), /Pass the schema/],
    [() => sales.sparkSession.sql('SELECT * FROM events'), /await cluster.sql/],
    [() => sales.sparkSession.sql('DROP TABLE events'), /await cluster.sql/],
    [() => sales.sparkSession.table('events'), /await cluster.table/],
  ];
  for (const [action, advice] of actions) failsWith(t, 'CONNECT.SYNCHRONOUS_ACTION', action, advice);
});

test('a window keeps its partitions, its order and its frame', async t => {
  const { sales, sent } = await setUp(t);
  const spec = Window.partitionBy('shop').orderBy(F.desc('day')).rowsBetween(-6, Window.currentRow);
  const [window] = partsOf(await sent(sales.select(F.avg('day').over(spec))), 'window');
  t.is(window.partitionSpec[0].exprType.value.unparsedIdentifier, 'shop');
  t.like(window.orderSpec, [{ direction: 2, nullOrdering: 2 }]);
  t.like(window.frameSpec, { frameType: 1, upper: { boundary: { case: 'currentRow' } } });
  t.deepEqual(partsOf(window.frameSpec.lower, 'integer'), [-6]);
});

test("a lambda's parameters are variables, and other names in it are columns", async t => {
  const { sales, sent } = await setUp(t);
  const [lambda] = partsOf(await sent(sales.select(F.transform('xs', x => x.plus(F.col('day'))))), 'lambdaFunction');
  t.deepEqual(partsOf(lambda, 'unresolvedNamedLambdaVariable'), lambda.arguments);
  t.like(partsOf(lambda, 'unresolvedAttribute'), [{ unparsedIdentifier: 'day' }]);
});

test('the columns of a self-join name the plans of their sides', async t => {
  const { sales, sent } = await setUp(t);
  const [a, b] = [sales.as('a'), sales.as('b')];
  const [join] = partsOf(await sent(a.join(b, a.col('day').lt(b.col('day')))), 'join');
  const named = partsOf(join.joinCondition, 'unresolvedAttribute').map(({ planId }) => planId);
  t.deepEqual(named, [join.left.common.planId, join.right.common.planId]);
  t.not(named[0], named[1]);
});

test('a local frame on either side of a join goes as Arrow, with its hint and with its UDF already run', async t => {
  const { sales, sent } = await setUp(t);
  const lower = F.udf(text => text.toLowerCase(), 'string');
  const shops = F.broadcast(
    local.createDataFrame([{ name: 'NORTH' }, { name: 'WEST' }]).select(lower('name').as('shop')),
  );
  for (const joined of [sales.join(shops, 'shop'), shops.join(sales, 'shop')]) {
    const [hint] = partsOf(await sent(joined), 'hint');
    t.is(hint.name, 'broadcast');
    const { table } = decodeArrow(partsOf(hint, 'localRelation')[0].data);
    t.deepEqual(valuesOf(table.vectors[0]), ['north', 'west']);
  }
});

test('two tables with the same columns are not the same query', async t => {
  const { cluster, sales } = await setUp(t);
  t.false(sales.sameSemantics(await cluster.table('db.returns')));
  t.true(sales.limit(1).sameSemantics(sales.limit(1)));
});

test('a write is one command, with the rows of a UDF computed here first', async t => {
  const { mock, cluster, sales } = await setUp(t);
  await sales.write.mode('append').partitionBy('day').option('path', '/there').saveAsTable('copy');
  t.like(mock.lastPlan.commandType.value, { mode: 1, partitioningColumns: ['day'], options: { path: '/there' } });
  mock.answer = plan => (plan.relType ? resultOf('id BIGINT', counting(2, 2)) : []);
  await cluster
    .range(4)
    .select(F.udf(id => id * 2, 'int')('id'))
    .write.save('/out.json');
  t.like(mock.lastPlan.commandType.value, { source: 'json', saveType: { case: 'path', value: '/out.json' } });
  const { table } = decodeArrow(partsOf(mock.lastPlan, 'localRelation')[0].data);
  t.deepEqual([...table.vectors[0].data], [0, 2, 4, 6]);
});

test('a local range is sent as its bounds', async t => {
  const { sales, sent } = await setUp(t);
  t.like(partsOf(await sent(sales.crossJoin(local.range(1e12))), 'range'), [{ end: 10n ** 12n }]);
});

test('rows too many for one message are stored on the server first', async t => {
  const { mock, cluster, sent } = await setUp(t);
  const [{ hash }] = partsOf(
    await sent(cluster.createDataFrame({ x: new Float64Array(2_200_000) })),
    'cachedLocalRelation',
  );
  const [first, ...rest] = mock.requests('AddArtifacts');
  t.like(first.payload.value, { name: `cache/${hash}`, numChunks: BigInt(rest.length + 1) });
});

test('SQL goes as text with its parameters apart, after the views that it may read', async t => {
  const { mock, cluster, sales, sent } = await setUp(t);
  sales.filter('day > 1').createOrReplaceTempView('late');
  const text = 'SELECT * FROM late WHERE shop = :shop';
  const frame = await cluster.sql(text, { shop: "'; --" });
  t.like(mock.lastPlan.commandType, { case: 'createDataframeView', value: { name: '`late`' } });
  const [sql] = partsOf(await sent(frame), 'sql');
  t.is(sql.query, text);
  t.deepEqual(partsOf(sql.namedArguments.shop, 'string'), ["'; --"]);
});

test("a reader's options go to the server, and a password stays out of explain", async t => {
  const { cluster, sent } = await setUp(t);
  const frame = await cluster.read.option('Header', true).csv(['/a', '/b'], { schema: 'day INT', password: 'hush' });
  t.like(partsOf(await sent(frame), 'dataSource'), [{ format: 'csv', paths: ['/a', '/b'], schema: 'day INT' }]);
  t.deepEqual(partsOf(await sent(frame), 'dataSource')[0].options, {
    mode: 'FAILFAST',
    Header: 'true',
    password: 'hush',
  });
  t.notRegex(frame.explainString(true), /hush/);
  await rejectsWith(t, 'UNSUPPORTED_OPTION', cluster.read.csv('/a', { skipRows: 2 }), /skipRows/);
  await rejectsWith(t, 'NOT_STR', cluster.read.csv(new Uint8Array(1)));
});

test('a long chain of ORs is sent as a shallow tree', async t => {
  const { sales, sent } = await setUp(t);
  const any = Array.from({ length: 3000 }, (_, day) => F.col('day').equalTo(day)).reduce((a, b) => a.or(b));
  t.is(functionsIn(await sent(sales.filter(any))).filter(name => name === '=').length, 3000);
});

test("frames of two sessions do not mix, and a local frame does not read a cluster's in a subquery", async t => {
  const { mock, sales } = await setUp(t);
  const other = await connected(t, mock.url);
  await rejectsWith(t, 'SESSION_NOT_SAME', sales.crossJoin(other.range(1)).collectAsync());
  failsWith(t, 'CONNECT.FRAME_ON_CLUSTER', () => local.range(1).filter(sales.exists()).collect());
});
