import { SparkError } from '../../errors/index.js';
import { asNullable, STRING } from '../../types/index.js';
import { readAvro } from '../../values/avro/read.js';
import { type AvroType, parseAvroSchema } from '../../values/avro/schema.js';
import { avroTypeOf, sqlTypeOf } from '../../values/avro/sql-type.js';
import { avroWriterOf } from '../../values/avro/write.js';
import { nullFields } from '../../values/record/record.js';
import type { Value } from '../../values/value.js';
import type { BoundScalar, CallSite } from '../definition.js';
import { binaryOptionsIn, constantOfKind, readingBytes, undroppingOptions } from './arguments.js';

function schemaIn(call: CallSite, index: number): AvroType {
  return parseAvroSchema((constantOfKind(call, index, 'the schema', 'string') as string | null) ?? '');
}

export function bindFromAvro(call: CallSite): BoundScalar {
  const written = schemaIn(call, 1);
  const options = undroppingOptions(call, binaryOptionsIn(call, 2));
  const evolved = options.get('avroSchema');
  const expected = evolved === undefined ? written : parseAvroSchema(evolved);
  const isPermissive = options.mode('FAILFAST') === 'PERMISSIVE';
  const type = isPermissive ? asNullable(sqlTypeOf(expected, options)) : sqlTypeOf(expected, options);
  const malformed = (reason: string): Value => {
    if (isPermissive) return type.kind === 'struct' ? nullFields(type) : null;
    throw new SparkError(
      'MALFORMED_AVRO_MESSAGE',
      `Cannot read the Avro value: ${reason}. Set the mode to PERMISSIVE to get null.`,
    );
  };
  return { type, run: readingBytes(bytes => readAvro(bytes, written, expected, type), malformed) };
}

export function bindToAvro(call: CallSite): BoundScalar {
  const [{ type, nullable }] = call.args;
  const isGiven = constantOfKind(call, 1, 'the schema', 'string') !== null;
  const write = avroWriterOf(type, isGiven ? schemaIn(call, 1) : avroTypeOf(type, nullable));
  return { nullable, run: (value: Value) => (value === null ? null : write(value)) };
}

export function bindSchemaOfAvro(call: CallSite): BoundScalar {
  const options = binaryOptionsIn(call, 1);
  const type = sqlTypeOf(schemaIn(call, 0), options);
  const { sql } = options.mode('FAILFAST') === 'PERMISSIVE' ? asNullable(type) : type;
  return { type: STRING, run: () => sql };
}
