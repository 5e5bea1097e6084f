import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { create, createFileRegistry, toBinary } from '@bufbuild/protobuf';
import test from 'ava';
import { SparkSession } from 'flintframe';
import { agrees, answerOf, comparable, sessionWith } from '../support/answers.js';
import { descriptorBytes, descriptorSet } from '../support/protobuf-descriptor.js';

const spark = sessionWith(SparkSession, { 'spark.sql.session.timeZone': 'UTC' });
const literal = bytes => `x'${Buffer.from(bytes).toString('hex')}'`;

// These answers are Spark 4.1.4's, standing in for 4.0.1's. In each query, $D is the descriptor.
test("from_protobuf and to_protobuf give Spark's answers", t => {
  const lines = readFileSync(new URL('../fixtures/protobuf-answers.jsonl', import.meta.url), 'utf8')
    .trim()
    .split('\n');
  for (const { sql, ...expected } of lines.map(line => JSON.parse(line))) {
    const ours = comparable(
      sql,
      answerOf(() => spark.sql(sql.replaceAll('$D', literal(descriptorBytes)))),
    );
    t.true(agrees(ours, expected), `${sql}\n  Spark ${JSON.stringify(expected)}\n  ours  ${JSON.stringify(ours)}`);
  }
});

test('a message from another implementation comes back byte for byte', t => {
  const schema = createFileRegistry(descriptorSet).getMessage('demo.Order');
  const order = {
    colour: 1,
    sizes: [-1, 2],
    tags: { k: 5n },
    at: { seconds: 1n, nanos: 5e6 },
    note: { case: 'code', value: 0 },
  };
  const bytes = toBinary(schema, create(schema, order));
  const descriptor = literal(descriptorBytes);
  const query = `SELECT to_protobuf(from_protobuf(${literal(bytes)}, 'Order', ${descriptor}), 'Order', ${descriptor}) AS v`;
  t.deepEqual(spark.sql(query).collect(), [{ v: bytes }]);
});

test('the descriptor may be a file', t => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'demo.desc'), descriptorBytes);
  const read = file => spark.sql("SELECT from_protobuf(x'0807', 'Legacy', ?).id AS id", [join(folder, file)]);
  t.deepEqual(read('demo.desc').collect(), [{ id: 7 }]);
  t.is(t.throws(() => read('missing.desc')).errorClass, 'PROTOBUF_DESCRIPTOR_FILE_NOT_FOUND');
});
