import test from 'ava';
import { from_avro, from_protobuf, schema_of_avro, to_avro, to_protobuf } from 'flintframe/codecs';
import { descriptorBytes } from '../support/protobuf-descriptor.js';
import { newSession } from '../support/session.js';

const spark = newSession();
const only = frame => Object.values(frame.first())[0];

test('Avro is written and read through columns', t => {
  const frame = spark.range(21, 22).select(to_avro('id', '"long"').as('bytes'));
  t.deepEqual(only(frame), Uint8Array.of(42));
  t.is(only(frame.select(from_avro('bytes', '"long"'))), 21);
  t.is(only(frame.select(from_avro('bytes', '"string"', { mode: 'PERMISSIVE' }))), null);
  t.is(only(frame.select(schema_of_avro('"long"'))), 'BIGINT');
});

test('Protobuf is read and written through columns', t => {
  const bytes = Uint8Array.of(8, 1, 34, 2, 8, 9);
  const orders = spark
    .createDataFrame([bytes], 'binary')
    .select(from_protobuf('value', 'Order', descriptorBytes).as('order'));
  t.deepEqual(only(orders.select(to_protobuf('order', 'Order', descriptorBytes))), bytes);
});
