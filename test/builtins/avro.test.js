import test from 'ava';
import avsc from 'avsc';
import fc from 'fast-check';
import { readAvro } from '../../dist/values/avro/read.js';
import { parseAvroSchema } from '../../dist/values/avro/schema.js';
import { sqlTypeOf } from '../../dist/values/avro/sql-type.js';
import { avroWriterOf } from '../../dist/values/avro/write.js';
import { FormatOptions } from '../../dist/values/record/options.js';

const SCHEMA = {
  type: 'record',
  name: 'Row',
  fields: [
    { name: 'id', type: 'long' },
    { name: 'name', type: ['null', 'string'] },
    { name: 'scores', type: { type: 'array', items: 'double' } },
    { name: 'kind', type: { type: 'enum', name: 'Kind', symbols: ['A', 'B'] } },
  ],
};

test('the Avro codec reads and writes the bytes that avsc does', t => {
  const theirs = avsc.Type.forSchema(SCHEMA);
  const schema = parseAvroSchema(JSON.stringify(SCHEMA));
  const type = sqlTypeOf(schema, new FormatOptions([], 'UTC'));
  const write = avroWriterOf(type, schema);
  const rows = fc.tuple(
    fc.integer({ min: -(2 ** 51), max: 2 ** 51 }),
    fc.option(fc.string({ unit: 'binary' })),
    fc.array(fc.double({ noNaN: true })),
    fc.constantFrom('A', 'B'),
  );
  const property = fc.property(rows, row => {
    const [id, name, scores, kind] = row;
    const bytes = new Uint8Array(theirs.toBuffer({ id, name, scores, kind }));
    t.deepEqual(write(row), bytes);
    t.deepEqual(readAvro(bytes, schema, schema, type), row);
  });
  fc.assert(property, { seed: 1 });
});
