import { status } from '@grpc/grpc-js';
import test from 'ava';
import { AnalysisError, ParseError, SparkError } from '../../dist/index.js';
import { rejectsWith } from './failure.js';
import { connected, counting, mockCluster, resultOf, sparkFailure, startMock } from './mock-server.js';
import { startProxy } from './proxy.js';

const ids = count => Array.from({ length: count }, (_, id) => ({ id }));

/** A query that gives one batch, and then runs for ever. */
async function* stalled() {
  yield* resultOf('id BIGINT', counting(1, 2));
  await new Promise(() => {});
}

test('batches become rows, progress is reported, and the results are released', async t => {
  const { mock, cluster } = await mockCluster(t);
  mock.answer = () => resultOf('id BIGINT', counting(3, 2));
  const heard = [];
  t.deepEqual(await cluster.range(6).collectAsync({ onProgress: progress => heard.push(progress) }), ids(6));
  t.deepEqual(heard.at(-1), { rowsRead: 6, rowsReturned: 6 });
  await cluster.stop();
  const releases = mock.requests('ReleaseExecute').map(({ release }) => release.case);
  t.deepEqual(releases.toSorted(), ['releaseAll', 'releaseUntil', 'releaseUntil', 'releaseUntil']);
  t.deepEqual(mock.requests('Interrupt'), []);
});

test('a slow reader holds the server back, and leaving the loop interrupts the query', async t => {
  const { mock, cluster } = await mockCluster(t);
  let made = 0;
  mock.answer = function* () {
    for (const response of resultOf('id BIGINT', counting(2000, 10_000))) yield ++made && response;
  };
  for await (const _ of cluster.range(2e7)) {
    // Each of these crosses the same connection, so the server has had its chance to run ahead.
    for (let trip = 0; trip < 50; trip++) await cluster.table('other');
    break;
  }
  t.true(made < 200, `${made} batches were made`);
  t.is((await mock.first('Interrupt')).interrupt.value, mock.requests('ExecutePlan')[0].operationId);
});

test("a server's errors keep their class and their kind", async t => {
  const { mock, cluster } = await mockCluster(t);
  const failures = [
    ['DIVIDE_BY_ZERO', 'org.apache.spark.SparkArithmeticException', SparkError],
    ['TABLE_OR_VIEW_NOT_FOUND', 'org.apache.spark.sql.AnalysisException', AnalysisError],
    ['PARSE_SYNTAX_ERROR', 'org.apache.spark.sql.catalyst.parser.ParseException', ParseError],
  ];
  for (const [errorClass, javaClass, kind] of failures) {
    mock.answer = function* () {
      yield* resultOf('id BIGINT', counting(1, 2));
      throw sparkFailure(errorClass, 'It failed (line 2, pos 4)', javaClass);
    };
    const error = await rejectsWith(
      t,
      errorClass,
      cluster.range(9).collectAsync(),
      `[${errorClass}] It failed (line 2, pos 4)`,
    );
    t.is(error.constructor, kind);
    if (kind === ParseError) t.like(error, { line: 2, column: 5 });
  }
});

test('a signal interrupts the query on the server, and the session goes on', async t => {
  const { mock, cluster } = await mockCluster(t);
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort('enough') };
  mock.answer = stalled;
  const error = await t.throwsAsync(cluster.range(9).collectAsync(options), { name: 'AbortError' });
  t.is(error.cause, 'enough');
  t.is((await mock.first('Interrupt')).interrupt.value, mock.requests('ExecutePlan')[0].operationId);
  await t.throwsAsync(cluster.range(9).collectAsync(options), { name: 'AbortError' });
  await t.throwsAsync(cluster.sql('DROP TABLE t', [], options), { name: 'AbortError' });
  t.is(mock.requests('ExecutePlan').length, 1);
  mock.answer = () => resultOf('id BIGINT', counting(1, 2));
  t.deepEqual(await cluster.range(2).collectAsync(), ids(2));
});

test('a stream that the server ends early is taken up where it stopped', async t => {
  const { mock, cluster } = await mockCluster(t);
  mock.streamLength = 2;
  mock.answer = () => resultOf('id BIGINT', counting(5, 3));
  t.deepEqual(await cluster.range(15).collectAsync(), ids(15));
  t.deepEqual(
    mock.requests('ReattachExecute').map(request => request.lastResponseId),
    ['1', '3', '5'],
  );
});

test.serial('a slow reader attaches again before the server would abandon its query', async t => {
  const { mock, cluster } = await mockCluster(t);
  mock.answer = () => resultOf('id BIGINT', counting(4, 1));
  const rows = [];
  performance.now = () => rows.length * 45_000;
  t.teardown(() => delete performance.now);
  for await (const row of cluster.range(4)) rows.push(row);
  t.deepEqual(rows, ids(4));
  t.deepEqual(
    mock.requests('ReattachExecute').map(request => request.lastResponseId),
    ['2', '4'],
  );
});

test('a connection that is cut again and again loses and repeats no row', async t => {
  const mock = await startMock(t);
  const proxy = await startProxy(t, mock.port, { cutEvery: 150_000 });
  const cluster = await connected(t, proxy.url);
  mock.answer = () => resultOf('id BIGINT', counting(100, 1000));
  const rows = await cluster.range(100_000).collectAsync();
  t.is(rows.length, 100_000);
  t.true(rows.every(({ id }, index) => id === index));
  t.true(proxy.cuts >= 4);
  t.is(mock.requests('ExecutePlan').length, 1);
});

test('a plan that never reached the server is sent again, and one that did is not', async t => {
  const { mock, cluster } = await mockCluster(t);
  let runs = 0;
  mock.answer = () => ++runs && resultOf('id BIGINT', counting(1, 2));
  mock.refuse = ({ name }) =>
    name === 'ExecutePlan' && mock.requests(name).length === 1 ? { code: status.UNAVAILABLE } : null;
  t.deepEqual(await cluster.range(2).collectAsync(), ids(2));
  t.deepEqual(
    mock.calls.map(({ name }) => name).filter(name => /^(Exec|Reat)/.test(name)),
    ['ExecutePlan', 'ReattachExecute', 'ExecutePlan'],
  );
  t.is(runs, 1);
});

test('a server that stays away fails the query clearly', async t => {
  const { mock, cluster } = await mockCluster(t, { reconnectTimeout: 100 });
  mock.answer = stalled;
  await rejectsWith(
    t,
    'CONNECT.CONNECTION_LOST',
    cluster.range(9).collectAsync({ onProgress: mock.kill }),
    /reconnectTimeout/,
  );
  await rejectsWith(t, 'CONNECT.CONNECTION_LOST', cluster.table('events'));
});

test('a query that the server has forgotten is not run again after some of its rows', async t => {
  const mock = await startMock(t);
  const proxy = await startProxy(t, mock.port);
  const cluster = await connected(t, proxy.url);
  mock.answer = stalled;
  const restart = () => {
    mock.operations.clear();
    proxy.cut();
  };
  await rejectsWith(t, 'CONNECT.CONNECTION_LOST', cluster.range(9).collectAsync({ onProgress: restart }), /incomplete/);
  t.is(mock.requests('ExecutePlan').length, 1);
  t.is(mock.requests('ExecutePlan')[0].clientObservedServerSideSessionId, 'the server side');
});

test('a missing batch, or a result of other types, is an error and never wrong rows', async t => {
  const { mock, cluster } = await mockCluster(t);
  mock.answer = () => [...resultOf('id BIGINT', counting(3, 2))].toSpliced(2, 1);
  await rejectsWith(t, 'CONNECT.DATA_LOSS', cluster.range(6).collectAsync(), /from row 4/);
  mock.answer = () => resultOf('id STRING', [[['one']]]);
  await rejectsWith(t, 'CONNECT.SCHEMA_CHANGED', cluster.range(1).collectAsync(), /make the frame again/);
});

test('settings go to the server once, when they change', async t => {
  const config = { 'spark.sql.session.timeZone': 'Asia/Tokyo', 'flintframe.connect.maxLocalRows': 5 };
  const { mock, cluster } = await mockCluster(t, { config });
  const changes = () =>
    mock.requests('Config').flatMap(
      ({
        operation: {
          opType: { value },
        },
      }) => value.keys ?? value.pairs?.map(pair => `${pair.key}=${pair.value}`) ?? [],
    );
  t.deepEqual(changes().slice(1), ['spark.sql.session.timeZone=Asia/Tokyo', 'spark.sql.ansi.enabled=true']);
  mock.calls = [];
  cluster.conf.set('spark.sql.ansi.enabled', false);
  cluster.conf.set('spark.sql.shuffle.partitions', 7);
  await Promise.all([cluster.range(1).collectAsync(), cluster.range(1).collectAsync()]);
  cluster.conf.unset('spark.sql.shuffle.partitions');
  await cluster.range(1).collectAsync();
  t.deepEqual(changes(), [
    'spark.sql.ansi.enabled=false',
    'spark.sql.shuffle.partitions=7',
    'spark.sql.shuffle.partitions',
  ]);
});

test('a setting that the server refuses fails one query, and has its earlier value again', async t => {
  const { mock, cluster } = await mockCluster(t, { config: { 'spark.sql.shuffle.partitions': 7 } });
  mock.refuse = ({ name }) => (name === 'Config' ? sparkFailure('INVALID_CONF_VALUE.TYPE_MISMATCH', 'No.') : null);
  cluster.conf.set('spark.sql.shuffle.partitions', 'many');
  await rejectsWith(t, 'INVALID_CONF_VALUE.TYPE_MISMATCH', cluster.range(0).collectAsync());
  t.is(cluster.conf.get('spark.sql.shuffle.partitions'), '7');
  t.deepEqual(await cluster.range(0).collectAsync(), []);
});

test('unpersist reaches the server before the next query', async t => {
  const { mock, cluster } = await mockCluster(t);
  const frame = cluster.range(3).cache();
  await frame.collectAsync();
  await frame.filter('id > 1').collectAsync();
  frame.unpersist();
  await frame.collectAsync();
  const steps = mock.calls.flatMap(
    ({ name, request }) => request.analyze?.case ?? (name === 'ExecutePlan' ? 'run' : []),
  );
  t.deepEqual(steps, ['sparkVersion', 'persist', 'run', 'run', 'unpersist', 'run']);
});
