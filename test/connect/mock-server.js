import { EventEmitter, once } from 'node:events';
import { promisify } from 'node:util';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { Metadata, Server, ServerCredentials, status } from '@grpc/grpc-js';
import { tableOfRows } from '../../dist/columns/index.js';
import { methodOf } from '../../dist/connect/client/messages.js';
import { typeMessage } from '../../dist/connect/translate/data-type.js';
import { connect } from '../../dist/connect.js';
import { encodeArrow } from '../../dist/io/arrow/ipc.js';
import { parseSchema } from '../../dist/sql/index.js';

const bytesOf = (...fields) =>
  fields
    .reduce(
      (writer, [number, value]) => writer.tag(number, WireType.LengthDelimited).bytes(Buffer.from(value)),
      new BinaryWriter(),
    )
    .finish();

/** A failure as Spark sends it: a `google.rpc.Status` whose `ErrorInfo` has the class. */
export function sparkFailure(errorClass, message, javaClass = 'org.apache.spark.SparkException', more = {}) {
  const facts = Object.entries({ errorClass, classes: JSON.stringify([javaClass]), ...more });
  const info = bytesOf(...facts.map(([key, value]) => [3, bytesOf([1, key], [2, value])]));
  const metadata = new Metadata();
  const detail = bytesOf([1, 'type.googleapis.com/google.rpc.ErrorInfo'], [2, info]);
  metadata.set('grpc-status-details-bin', Buffer.from(bytesOf([3, detail])));
  return { code: status.INTERNAL, details: `[${errorClass}] ${message}`, metadata };
}

/** The responses of a query whose result has these batches of rows. */
export function* resultOf(ddl, batches) {
  const schema = parseSchema(ddl);
  const { fields } = schema;
  yield { schema: typeMessage(schema) };
  let startOffset = 0n;
  for (const rows of batches) {
    const data = encodeArrow({
      fields,
      table: tableOfRows(
        fields.map(field => field.dataType),
        rows,
      ),
    });
    yield { responseType: { case: 'arrowBatch', value: { data, rowCount: BigInt(rows.length), startOffset } } };
    startOffset += BigInt(rows.length);
  }
}

/** The batches of the numbers from 0. */
export function* counting(batches, size) {
  for (let batch = 0; batch < batches; batch++) yield Array.from({ length: size }, (_, row) => [batch * size + row]);
}

const STREAMS = ['ExecutePlan', 'ReattachExecute'];
const UNARY = [
  'AnalyzePlan',
  'Config',
  'Interrupt',
  'ReleaseExecute',
  'ReleaseSession',
  'ArtifactStatus',
  'FetchErrorDetails',
];

/** Speaks Spark Connect on loopback, and answers as its test says. It emits each call's name, with the request. */
class MockServer extends EventEmitter {
  /** Every call so far: `{ name, request, headers }`. */
  calls = [];
  /** The schema of every relation. */
  schema = 'id BIGINT';
  /** The responses to a plan, as an iterable that may be async. What it throws is the query's failure. */
  answer = () => [];
  /** A failure for a call, if it is to have one. */
  refuse = () => undefined;
  /** The most responses in one stream, after which the client must come back for more. */
  streamLength = Number.POSITIVE_INFINITY;
  version = '4.0.1';
  /** What it keeps of a failure. */
  errorDetails = {};
  operations = new Map();

  requests(name) {
    return this.calls.filter(call => call.name === name).map(call => call.request);
  }

  /** The first call of this name, once it has come. */
  async first(name) {
    return this.requests(name)[0] ?? (await once(this, name))[0];
  }

  /** The relation of the last query. */
  get lastPlan() {
    return this.requests('ExecutePlan').at(-1).plan.opType.value;
  }

  #note(name, request, metadata) {
    const call = { name, request, headers: metadata.getMap() };
    this.calls.push(call);
    this.emit(name, request);
    return this.refuse(call);
  }

  #reply(name, { analyze, interrupt }) {
    if (name === 'Interrupt') return { interruptedIds: [interrupt.value] };
    if (name === 'FetchErrorDetails') return this.errorDetails;
    if (name !== 'AnalyzePlan') return {};
    const value =
      analyze.case === 'schema' ? { schema: typeMessage(parseSchema(this.schema)) } : { version: this.version };
    return { serverSideSessionId: 'the server side', result: { case: analyze.case, value } };
  }

  async *#responses(plan) {
    yield* this.answer(plan.opType.value);
    yield { responseType: { case: 'resultComplete', value: {} } };
  }

  async #stream(call) {
    const { operationId, plan, lastResponseId = -1 } = call.request;
    if (plan) this.operations.set(operationId, { made: [], source: this.#responses(plan) });
    const operation = this.operations.get(operationId);
    if (!operation) throw sparkFailure('INVALID_HANDLE.OPERATION_NOT_FOUND', 'No such operation.');
    const start = Number(lastResponseId) + 1;
    for (let index = start; index < start + this.streamLength && !call.cancelled; index++) {
      operation.made[index] ??= operation.source.next();
      const { done, value } = await operation.made[index];
      if (done) break;
      if (!call.write({ ...value, responseId: `${index}` })) await once(call, 'drain');
    }
    call.end();
  }

  #handler(name) {
    if (STREAMS.includes(name)) {
      return async call => {
        const failure = this.#note(name, call.request, call.metadata);
        await (failure ? Promise.reject(failure) : this.#stream(call)).catch(error => call.emit('error', error));
      };
    }
    if (UNARY.includes(name)) {
      return ({ request, metadata }, reply) => reply(this.#note(name, request, metadata), this.#reply(name, request));
    }
    return async (call, reply) => {
      for await (const request of call) this.#note(name, request, call.metadata);
      reply(null, { artifacts: [{ isCrcSuccessful: true }] });
    };
  }

  async listen(tls) {
    const server = new Server();
    for (const name of [...STREAMS, ...UNARY, 'AddArtifacts']) {
      const { path, request, response } = methodOf(name);
      const type = STREAMS.includes(name) ? 'serverStream' : UNARY.includes(name) ? 'unary' : 'clientStream';
      server.register(path, this.#handler(name), response.encode, request.decode, type);
    }
    const pair = tls && { private_key: Buffer.from(tls.key), cert_chain: Buffer.from(tls.cert) };
    const security = pair ? ServerCredentials.createSsl(null, [pair]) : ServerCredentials.createInsecure();
    this.port = await promisify(server.bindAsync.bind(server))('127.0.0.1:0', security);
    this.url = `sc://127.0.0.1:${this.port}`;
    this.kill = () => server.forceShutdown();
  }
}

/** A mock server that lasts as long as the test. */
export async function startMock(t, tls) {
  const mock = new MockServer();
  await mock.listen(tls);
  t.teardown(mock.kill);
  return mock;
}

/** A session that lasts as long as the test. */
export async function connected(t, url, options) {
  const cluster = await connect(url, options);
  t.teardown(() => cluster.stop());
  return cluster;
}

/** A mock server, and a session on it. */
export async function mockCluster(t, options) {
  const mock = await startMock(t);
  return { mock, cluster: await connected(t, mock.url, options) };
}
