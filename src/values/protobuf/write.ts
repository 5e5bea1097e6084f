import { AnalysisError, SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { ByteWriter, joinBytes, toZigzag } from '../bytes.js';
import { floorDiv, multiply, quotient, remainder } from '../long.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { Long, MapValue, Value } from '../value.js';
import {
  DURATION_MESSAGE,
  isWrapper,
  type ProtoField,
  type ProtoMessage,
  TIMESTAMP_MESSAGE,
  wireTypeOf,
} from './descriptor.js';
import { WIRE } from './wire.js';

/** Gives the bytes of one value, without a tag or a length. */
type Encoder = (value: Value) => Uint8Array;

function written(write: (out: ByteWriter) => void): Uint8Array {
  const out = new ByteWriter();
  write(out);
  return out.take();
}

function writeField(out: ByteWriter, number: number, wireType: number, bytes: Uint8Array): void {
  out.varint(BigInt(number) * 8n + BigInt(wireType));
  if (wireType === WIRE.sized) out.varint(BigInt(bytes.length));
  out.bytes(bytes);
}

/** Writes structs as messages, matching their fields by name. */
export function protobufWriterOf({ fields }: T.StructType, message: ProtoMessage): Encoder {
  const matches = (field: T.StructField, { name }: ProtoField): boolean =>
    field.name.toLowerCase() === name.toLowerCase();
  const extra = fields.find(field => !message.fields.some(other => matches(field, other)));
  const missing = message.fields.find(other => other.required && !fields.some(field => matches(field, other)));
  if (extra || missing) {
    const reason = extra ? `it has no field ${extra.name}` : `the struct lacks its required field ${missing?.name}`;
    throw new AnalysisError(
      'UNABLE_TO_CONVERT_TO_PROTOBUF_MESSAGE_TYPE',
      `Cannot write the message ${message.name}: ${reason}.`,
    );
  }
  const places = message.fields.map(other => fields.findIndex(field => matches(field, other)));
  const encode = messageEncoder(
    message,
    places.map(place => fields[place]?.dataType ?? T.NULL),
  );
  return row => encode(places.map(place => (row as Value[])[place] ?? null));
}

/** Writes a list of values that line up with the message's fields. */
function messageEncoder(message: ProtoMessage, types: readonly T.DataType[]): Encoder {
  const writers = message.fields
    .map((field, index) => ({
      field,
      index,
      write: types[index].kind === 'null' ? undefined : fieldWriter(field, types[index], message.isMapEntry),
    }))
    .sort((a, b) => a.field.number - b.field.number);
  return row =>
    written(out => {
      const values = row as Value[];
      for (const { field, index, write } of writers) {
        // Of the members of a oneof, the last that is set stands.
        const isReplaced =
          field.oneof !== undefined &&
          message.fields.some((other, i) => i > index && other.oneof === field.oneof && values[i] !== null);
        if (values[index] !== null && !isReplaced) write?.(values[index], out);
      }
    });
}

function fieldWriter(field: ProtoField, type: T.DataType, keepsZero: boolean): (value: Value, out: ByteWriter) => void {
  const wireType = wireTypeOf(field);
  if (!field.repeated) {
    const encode = encoderOf(field, type);
    return (value, out) => {
      const bytes = encode(value);
      const isZero = wireType === WIRE.sized ? bytes.length === 0 : bytes.every(byte => byte === 0);
      if (field.hasPresence || keepsZero || !isZero) writeField(out, field.number, wireType, bytes);
    };
  }
  const isMap = type.kind === 'map' && field.kind === 'message' && field.message().isMapEntry;
  if (!isMap && type.kind !== 'array') throw mismatch(field, type);
  const encode = isMap ? messageEncoder(field.message(), T.innerTypes(type)) : encoderOf(field, T.innerTypes(type)[0]);
  return (value, out) => {
    const items = isMap
      ? (value as MapValue).keys.map((key, i) => [key, (value as MapValue).values[i]])
      : (value as Value[]);
    if (items.includes(null))
      throw new SparkError('NOT_NULL_ASSERT_VIOLATION', `The repeated field ${field.name} cannot hold a null.`);
    const parts = items.map(encode);
    if (field.packed && wireType !== WIRE.sized && parts.length)
      writeField(out, field.number, WIRE.sized, joinBytes(parts));
    else for (const part of parts) writeField(out, field.number, wireType, part);
  };
}

const mismatch = (field: ProtoField, type: T.DataType): AnalysisError =>
  new AnalysisError(
    'UNABLE_TO_CONVERT_TO_PROTOBUF_MESSAGE_TYPE',
    `${type.sql} does not fit the ${field.kind} field ${field.name}.`,
  );

function encoderOf(field: ProtoField, type: T.DataType): Encoder {
  const { kind } = field;
  if (kind === 'message') return nestedEncoder(field, type);
  if (kind === 'enum' && (type.kind === 'string' || type.kind === 'int'))
    return value => integerBytes(enumNumber(value, field), field);
  if (kind === 'string' && type.kind === 'string') return value => encodeUtf8(value as string);
  if (kind === 'bytes' && type.kind === 'binary') return value => value as Uint8Array;
  if (kind === 'bool' && type.kind === 'boolean') return value => Uint8Array.of(Number(value));
  if (kind === type.kind) return value => written(out => out.float(value as number, kind === 'float' ? 4 : 8));
  const fits = kind.endsWith('32')
    ? ['byte', 'short', 'int', kind === 'uint32' && 'long']
    : kind.endsWith('64')
      ? ['long', kind === 'uint64' && 'decimal']
      : [];
  if (!fits.includes(type.kind)) throw mismatch(field, type);
  return value => integerBytes(value as Long, field);
}

function integerBytes(value: Long, field: ProtoField): Uint8Array {
  const wireType = wireTypeOf(field);
  if (wireType !== WIRE.varint) return written(out => out.integer(value, wireType === WIRE.fixed32 ? 4 : 8));
  const bits = field.kind.startsWith('sint')
    ? toZigzag(value)
    : BigInt.asUintN(field.kind === 'uint32' ? 32 : 64, BigInt(value));
  return written(out => out.varint(bits));
}

function enumNumber(value: Value, field: ProtoField): number {
  const found = [...field.symbols()].find(entry => entry.includes(value as string));
  if (found) return found[1];
  throw new SparkError(
    'CANNOT_CONVERT_SQL_VALUE_TO_PROTOBUF_ENUM_TYPE',
    `The enum of ${field.name} has no value ${value}.`,
  );
}

function nestedEncoder(field: ProtoField, type: T.DataType): Encoder {
  const message = field.message();
  if (type.kind === 'struct') return protobufWriterOf(type, message);
  if (isWrapper(message) && message.fields.length === 1) {
    const encode = messageEncoder(message, [type]);
    return value => encode([value]);
  }
  const isTimestamp = message.name === TIMESTAMP_MESSAGE && type.kind === 'timestamp';
  const isDuration = message.name === DURATION_MESSAGE && type.kind === 'dayTimeInterval';
  if ((!isTimestamp && !isDuration) || message.fields.length !== 2) throw mismatch(field, type);
  const encode = messageEncoder(message, [T.LONG, T.INT]);
  // Spark keeps only milliseconds, and gives both parts the same sign, even for a timestamp.
  return micros => {
    const millis = floorDiv(micros as Long, 1000);
    return encode([quotient(millis, 1000), multiply(remainder(millis, 1000), 1e6)]);
  };
}
