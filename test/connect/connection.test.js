import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { inspect, promisify } from 'node:util';
import { status } from '@grpc/grpc-js';
import test from 'ava';
import { parseAddress } from '../../dist/connect/client/address.js';
import { connect } from '../../dist/connect.js';
import { loopbackCertificate } from './certificate.js';
import { rejectsWith } from './failure.js';
import { connected, counting, mockCluster, resultOf, sparkFailure, startMock } from './mock-server.js';

const TOKEN = 's3cret/t0ken+';
const ESCAPED = encodeURIComponent(TOKEN);

const shown = value => inspect(value, { depth: 20, showHidden: true });
const runScript = (script, env) =>
  promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], { env: { ...process.env, ...env } });

test('a connection string has a default port, and a token turns TLS on except for localhost', t => {
  t.like(parseAddress('sc://spark.example'), { target: 'spark.example:15002', useTls: false });
  t.like(parseAddress('sc://[::1]:7/;use_ssl=TRUE'), { target: '[::1]:7', useTls: true });
  t.like(parseAddress(`sc://spark.example/;token=${ESCAPED}`), { token: TOKEN, useTls: true });
  t.like(parseAddress('sc://localhost/', 'default'), { token: 'default', useTls: false });
});

test('a faulty connection string is refused, and never quoted', t => {
  const faulty = [
    `http://host/;token=${ESCAPED}`,
    `sc://host/path;token=${ESCAPED}`,
    `sc://host:99999/;token=${ESCAPED}`,
    `sc://user:${ESCAPED}@host`,
    `sc://host/;${ESCAPED}`,
    `sc://host/;token=${ESCAPED}%`,
    `sc://host/;token=${ESCAPED}%0A`,
    `sc://host/;use_ssl=${ESCAPED}`,
    `sc://host/;session_id=${ESCAPED}`,
    `sc://host/;use_ssl=false;token=${ESCAPED}`,
    42,
  ];
  for (const url of faulty) {
    const error = t.throws(() => parseAddress(url));
    t.is(error.errorClass, 'INVALID_CONNECT_URL');
    t.false(shown(error).includes('s3cret'));
  }
});

test('TLS carries the token, the user and further headers to a server that the given certificate names', async t => {
  const tls = loopbackCertificate();
  const mock = await startMock(t, tls);
  const cluster = await connected(t, `${mock.url}/;token=${ESCAPED};user_id=ada;x-team=blue`, { ca: tls.cert });
  t.is(cluster.version, '4.0.1');
  for (const { headers, request } of mock.calls) {
    t.like(headers, { authorization: `Bearer ${TOKEN}`, 'x-team': 'blue' });
    t.is(request.userContext.userId, 'ada');
  }
});

test('a server that is not trusted, or has no TLS, never sees the token', async t => {
  for (const mock of [await startMock(t, loopbackCertificate()), await startMock(t)]) {
    await rejectsWith(t, 'CONNECT.UNAVAILABLE', connect(`${mock.url}/;token=${ESCAPED}`), /use_ssl/);
    t.deepEqual(mock.calls, []);
  }
});

test('the token shows in no error, session, frame or plan, even when the server repeats it', async t => {
  const mock = await startMock(t);
  const url = `${mock.url}/;use_ssl=false;token=${ESCAPED}`;
  const cluster = await connected(t, url);
  const frame = cluster.range(1);
  mock.refuse = () => sparkFailure('INTERNAL_ERROR', `Bad ${TOKEN} in ${url}`);
  const queryError = await rejectsWith(t, 'INTERNAL_ERROR', frame.collectAsync(), /Bad \*\*\* in/);
  mock.refuse = ({ headers }) => ({ code: status.UNAUTHENTICATED, details: `Not ${headers.authorization}` });
  const connectError = await rejectsWith(t, 'CONNECT.UNAUTHENTICATED', connect(url), /token/);
  const everything = [queryError, connectError, cluster, frame, frame.sparkSession, frame.explainString(true)];
  t.false(shown(everything).includes('s3cret'));
});

test("the token is not in gRPC's own traces", async t => {
  const mock = await startMock(t);
  const script = "import { connect } from 'flintframe/connect'; await (await connect()).range(1).collectAsync();";
  const { stdout, stderr } = await runScript(script, {
    SPARK_REMOTE: `${mock.url}/;use_ssl=false;token=${ESCAPED}`,
    GRPC_TRACE: 'all',
    GRPC_VERBOSITY: 'DEBUG',
  });
  t.is(mock.calls.at(-1).headers.authorization, `Bearer ${TOKEN}`);
  t.regex(stderr, /ExecutePlan/);
  t.false(`${stdout}${stderr}`.includes('s3cret'));
});

test('an absent server fails at the first try, whatever the timeouts', async t => {
  const mock = await startMock(t);
  mock.kill();
  const patient = { connectTimeout: Number.POSITIVE_INFINITY, reconnectTimeout: Number.POSITIVE_INFINITY };
  await rejectsWith(
    t,
    'CONNECT.UNAVAILABLE',
    connect(mock.url, patient),
    new RegExp(`127.0.0.1:${mock.port} cannot be reached`),
  );
});

test('a silent server fails at the timeout, or at the signal', async t => {
  const sockets = [];
  const server = createServer(socket => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close() && sockets.map(socket => socket.destroy()));
  const url = `sc://127.0.0.1:${server.address().port}`;
  await rejectsWith(t, 'CONNECT.UNAVAILABLE', connect(url, { connectTimeout: 50 }));
  await t.throwsAsync(connect(url, { signal: AbortSignal.timeout(50) }), { name: 'AbortError' });
  await rejectsWith(t, 'INVALID_PARAMETER_VALUE.OPTION', connect(url, { connectTimeout: '5s' }), /connectTimeout/);
});

test('an idle connection does not keep Node alive', async t => {
  const mock = await startMock(t);
  mock.answer = () => resultOf('id BIGINT', counting(3, 2));
  const script = `import { connect } from 'flintframe/connect';
    const frame = (await connect('${mock.url}')).range(6);
    for await (const row of frame) break;
    console.log((await frame.collectAsync()).length);`;
  t.is((await runScript(script)).stdout, '6\n');
  t.deepEqual(mock.requests('ReleaseSession'), []);
});

test('only the cluster entry point loads gRPC', async t => {
  const probe = entry => `import '${entry}'; import { createRequire } from 'node:module';
    console.log(Object.keys(createRequire(import.meta.url).cache).some(path => path.includes('grpc-js')));`;
  t.is((await runScript(probe('flintframe'))).stdout, 'false\n');
  t.is((await runScript(probe('flintframe/connect'))).stdout, 'true\n');
});

test('stop interrupts what runs, releases the cache and the session once, and refuses further work', async t => {
  const { mock, cluster } = await mockCluster(t);
  mock.answer = async function* () {
    yield await new Promise(() => {});
  };
  const running = rejectsWith(t, 'NO_ACTIVE_SESSION', cluster.range(1).cache().collectAsync());
  await mock.first('ExecutePlan');
  await Promise.all([cluster.stop(), cluster.close(), running]);
  t.is(mock.requests('Interrupt').length, 1);
  t.is(mock.requests('AnalyzePlan').at(-1).analyze.case, 'unpersist');
  t.is(mock.requests('ReleaseSession').length, 1);
  await rejectsWith(t, 'NO_ACTIVE_SESSION', cluster.range(1).countAsync());
  await rejectsWith(t, 'NO_ACTIVE_SESSION', cluster.table('events'));
});

test('pings are further apart than the five minutes that a server allows', async t => {
  const mock = await startMock(t);
  const script = `import { connect } from 'flintframe/connect'; await connect('${mock.url}');`;
  const { stderr } = await runScript(script, { GRPC_TRACE: 'keepalive', GRPC_VERBOSITY: 'DEBUG' });
  t.true(Number(/keepalive timer for (\d+)/.exec(stderr)[1]) > 300_000);
});

test('a server older than 4.0 is named as such', async t => {
  const mock = await startMock(t);
  mock.version = '3.5.1';
  await rejectsWith(t, 'CONNECT.UNSUPPORTED_VERSION', connect(mock.url), /runs Spark 3.5.1.*4.0 or later/);
});

test("a failure has the server's whole message and its causes, without the token", async t => {
  const mock = await startMock(t);
  const cluster = await connected(t, `${mock.url}/;use_ssl=false;token=${ESCAPED}`);
  const failure = sparkFailure('FAILED_READ_FILE', 'Cut sh...', undefined, { errorId: 'e1' });
  mock.refuse = ({ name }) => (name === 'ExecutePlan' ? failure : undefined);
  const errors = [
    { message: '[FAILED_READ_FILE] Cut short no more.', causeIdx: 1 },
    { message: `Bad footer ${TOKEN}`, errorTypeHierarchy: ['java.io.IOException'] },
  ];
  mock.errorDetails = { rootErrorIdx: 0, errors };
  const run = () => cluster.range(1).collectAsync();
  const error = await rejectsWith(t, 'FAILED_READ_FILE', run(), /no more.\nCaused by java.io.IOException: Bad footer/);
  t.is(`${error.cause}`, 'java.io.IOException: Bad footer ***');
  t.is(mock.requests('FetchErrorDetails')[0].errorId, 'e1');
  mock.refuse = ({ name }) => (['ExecutePlan', 'FetchErrorDetails'].includes(name) ? failure : undefined);
  await rejectsWith(t, 'FAILED_READ_FILE', run(), /Cut sh\.\.\.$/);
});

test('local frames that each fit a message, and together do not, are stored first', async t => {
  const mock = await startMock(t);
  const cluster = await connected(t, `${mock.url}/;grpc_max_message_size=2000000`);
  const part = cluster.createDataFrame({ x: new Float64Array(50_000) });
  const others = Array.from({ length: 10 }, (_, i) => cluster.createDataFrame({ x: new Float64Array(50_000).fill(i) }));
  for (const frames of [others, Array(10).fill(part)]) await frames.reduce((a, b) => a.union(b)).collectAsync();
  t.is(mock.requests('ExecutePlan').length, 2);
});

test("options reach the server as they were spelt, since a column's name may be in one", async t => {
  const { mock, cluster } = await mockCluster(t);
  const name = 'parquet.bloom.filter.enabled#userId';
  await cluster.range(1).write.option(name.toLowerCase(), false).option(name, true).parquet('/out');
  t.deepEqual(mock.lastPlan.commandType.value.options, { [name]: 'true' });
  await cluster.read.option('socketTimeout', 5).format('jdbc').load();
  const { plan } = mock.requests('AnalyzePlan').at(-1).analyze.value;
  t.deepEqual(plan.opType.value.relType.value.readType.value.options, { socketTimeout: '5' });
});
