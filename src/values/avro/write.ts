import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { ByteWriter, toZigzag } from '../bytes.js';
import { signedBytes } from '../hash/words.js';
import { floorDiv } from '../long.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { Long, MapValue, Value } from '../value.js';
import { type AvroRecord, type AvroType, microsPerUnit, presentBranches } from './schema.js';
import { primitiveKindOf, soleBranch } from './sql-type.js';

type Encoder = (value: never, out: ByteWriter) => void;

const incompatible = (reason: string): SparkError =>
  new SparkError('AVRO_INCOMPATIBLE_WRITE_TYPE', `Cannot write Avro with this schema: ${reason}.`);

const writeLong = (value: Long, out: ByteWriter): void => out.varint(toZigzag(value));

function writeSized(bytes: Uint8Array, out: ByteWriter): void {
  writeLong(bytes.length, out);
  out.bytes(bytes);
}

/** Writes values of a type in Avro's binary encoding. */
export function avroWriterOf(type: T.DataType, schema: AvroType): (value: Value) => Uint8Array {
  const encode = encoderOf(type, schema);
  return value => {
    const out = new ByteWriter();
    encode(value, out);
    return out.take();
  };
}

function encoderOf(type: T.DataType, schema: AvroType): (value: Value, out: ByteWriter) => void {
  const branches = schema.kind === 'union' ? schema.branches : [schema];
  const present = presentBranches(schema);
  // A union of several types is written from a struct that has a field for each.
  const members = soleBranch(schema) || type.kind !== 'struct' ? undefined : type.fields.map(field => field.dataType);
  if (members && members.length !== present.length)
    throw incompatible(`${type.sql} needs a field for each branch of its union`);
  const candidates = members
    ? present
    : type.kind === 'null'
      ? []
      : [present.find(({ kind }) => kind === type.kind) ?? present[0] ?? schema];
  const encoders = candidates.map((branch, index) => presentEncoderOf(members?.[index] ?? type, branch));
  const nullBranch = branches.find(({ kind }) => kind === 'null');
  return (value, out) => {
    const values = members && value !== null ? (value as Value[]) : [value];
    const place = values.findIndex(item => item !== null);
    const branch = candidates[place] ?? nullBranch;
    if (!branch) throw incompatible(`a ${type.sql} is null where the schema allows none`);
    if (schema.kind === 'union') writeLong(branches.indexOf(branch), out);
    encoders[place]?.(values[place] as never, out);
  };
}

function presentEncoderOf(type: T.DataType, schema: AvroType): Encoder {
  if (type.kind === 'struct' && schema.kind === 'record') return recordEncoder(type, schema);
  if (type.kind === 'array' && schema.kind === 'array') {
    const item = encoderOf(type.elementType, schema.items);
    return (items: Value[], out) => writeBlock(items, value => item(value, out), out);
  }
  if (type.kind === 'map' && type.keyType.kind === 'string' && schema.kind === 'map') {
    const item = encoderOf(type.valueType, schema.items);
    return ({ keys, values }: MapValue, out) =>
      writeBlock(
        keys,
        (key, index) => {
          writeSized(encodeUtf8(key as string), out);
          item(values[index], out);
        },
        out,
      );
  }
  const encoder = T.isNested(type) ? undefined : scalarEncoderOf(type, schema);
  if (!encoder) throw incompatible(`${type.sql} does not fit the type ${schema.kind}`);
  return encoder;
}

function writeBlock(items: readonly Value[], write: (item: Value, index: number) => void, out: ByteWriter): void {
  if (items.length > 0) writeLong(items.length, out);
  items.forEach(write);
  writeLong(0, out);
}

function recordEncoder({ fields }: T.StructType, schema: AvroRecord): Encoder {
  const places = schema.fields.map(({ name }) =>
    fields.findIndex(field => field.name.toLowerCase() === name.toLowerCase()),
  );
  const extra = fields.find((_, index) => !places.includes(index));
  if (extra) throw incompatible(`${schema.name} has no field ${extra.name}`);
  const encoders = schema.fields.map((field, index) =>
    encoderOf(fields[places[index]]?.dataType ?? T.NULL, field.type),
  );
  return (row: Value[], out) => {
    for (const [index, encode] of encoders.entries()) encode(row[places[index]] ?? null, out);
  };
}

function scalarEncoderOf(type: T.DataType, schema: AvroType): Encoder | undefined {
  if (type.kind === 'decimal') {
    const fits = 'precision' in schema && schema.precision === type.precision && schema.scale === type.scale;
    return fits ? (value: Long, out) => writeDecimal(value, schema, out) : undefined;
  }
  if (type.kind === 'string' && schema.kind === 'enum') {
    return (symbol: string, out) => {
      if (!schema.symbols.includes(symbol)) throw incompatible(`${schema.name} has no symbol '${symbol}'`);
      writeLong(schema.symbols.indexOf(symbol), out);
    };
  }
  if (type.kind === 'binary' && schema.kind === 'fixed') {
    return (bytes: Uint8Array, out) => {
      if (bytes.length !== schema.size)
        throw incompatible(`${schema.name} has ${schema.size} bytes, not ${bytes.length}`);
      out.bytes(bytes);
    };
  }
  const kind = primitiveKindOf(type);
  if (kind !== schema.kind) return undefined;
  if (kind === 'string') return (text: string, out) => writeSized(encodeUtf8(text), out);
  if (kind === 'bytes') return writeSized;
  if (kind === 'boolean') return (value: boolean, out) => out.byte(Number(value));
  if (kind === 'float' || kind === 'double') return (value: number, out) => out.float(value, kind === 'float' ? 4 : 8);
  // In a plain long, Spark writes a timestamp as milliseconds.
  const unit = T.isTimestamp(type) ? (microsPerUnit(schema) ?? 1000) : 1;
  return (value: Long, out) => writeLong(floorDiv(value, unit), out);
}

function writeDecimal(unscaled: Long, schema: AvroType, out: ByteWriter): void {
  const bytes = signedBytes(unscaled);
  if (schema.kind !== 'fixed') writeLong(bytes.length, out);
  else if (bytes.length > schema.size) throw incompatible(`${schema.name} is too small for its precision`);
  else for (let size = bytes.length; size < schema.size; size++) out.byte(unscaled < 0 ? 0xff : 0);
  out.bytes(bytes);
}
