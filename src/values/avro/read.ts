import { checkElementCount, checkNesting } from '../../errors/limits.js';
import type { DataType, StructType } from '../../types/index.js';
import { ByteReader, floatAt, fromZigzag, unsignedOf } from '../bytes.js';
import { multiply, toLong, wrapLong } from '../long.js';
import { mapOfEntries } from '../record/record.js';
import { decodeUtf8, encodeUtf8 } from '../text/utf8.js';
import type { Long, Value } from '../value.js';
import { type AvroType, microsPerUnit, presentBranches } from './schema.js';
import { soleBranch } from './sql-type.js';

/** A value as it was written, with the branch of a union that it took. Records and maps are keyed by name. */
interface Datum {
  readonly type: AvroType;
  readonly value: Value | Datum[] | Map<string, Datum>;
}

/**
 * Reads one value that was written with a schema, as the type that an equal or evolved schema stands for. It throws a
 * `RangeError` for bytes that do not fit.
 */
export function readAvro(bytes: Uint8Array, written: AvroType, expected: AvroType, type: DataType): Value {
  return convert(decode(new ByteReader(bytes), written, 0), expected, type);
}

const readLong = (reader: ByteReader): Long => toLong(fromZigzag(reader.varint()));

function chosen<Item>(choices: readonly Item[], reader: ByteReader): Item {
  const choice = choices[Number(readLong(reader))];
  if (choice === undefined) throw new RangeError('a union or an enum has no such choice');
  return choice;
}

/** Calls back for each item of an array or map, which comes in blocks. */
function eachItem(reader: ByteReader, read: () => void): void {
  let total = 0;
  for (let count = Number(readLong(reader)); count !== 0; count = Number(readLong(reader))) {
    if (count < 0) readLong(reader);
    total += Math.abs(count);
    checkElementCount(total, 'from_avro');
    for (let left = Math.abs(count); left > 0; left--) read();
  }
}

function decode(reader: ByteReader, type: AvroType, depth: number): Datum {
  checkNesting(depth, 'The Avro value');
  if (type.kind === 'union') return decode(reader, chosen(type.branches, reader), depth);
  return { type, value: decodeValue(reader, type, inner => decode(reader, inner, depth + 1)) };
}

function decodeValue(reader: ByteReader, type: AvroType, child: (type: AvroType) => Datum): Datum['value'] {
  const sized = (): Uint8Array => reader.bytes(Number(readLong(reader)));
  switch (type.kind) {
    case 'boolean':
      return reader.bytes(1)[0] === 1;
    case 'int':
      return Number(BigInt.asIntN(32, BigInt(readLong(reader))));
    case 'long':
      return readLong(reader);
    case 'float':
      return floatAt(reader.bytes(4), 0, 4);
    case 'double':
      return floatAt(reader.bytes(8), 0, 8);
    case 'string':
      return decodeUtf8(sized());
    case 'bytes':
      return sized();
    case 'fixed':
      return reader.bytes(type.size);
    case 'enum':
      return chosen(type.symbols, reader);
    case 'record':
      return new Map(type.fields.map(field => [field.name, child(field.type)]));
    case 'array': {
      const items: Datum[] = [];
      eachItem(reader, () => items.push(child(type.items)));
      return items;
    }
    case 'map': {
      const entries = new Map<string, Datum>();
      eachItem(reader, () => entries.set(decodeUtf8(sized()), child(type.items)));
      return entries;
    }
    default:
      return null;
  }
}

/** A field's default, which in a union is of the first branch. */
function defaultDatum(json: unknown, given: AvroType): Datum {
  const type = given.kind === 'union' ? given.branches[0] : given;
  if (json === undefined || !type) throw new RangeError('a field is missing and has no default');
  if (json === null) return { type: { kind: 'null' }, value: null };
  const members = new Map(Object.entries(json as object));
  if (type.kind === 'array')
    return { type, value: Array.from(members.values(), item => defaultDatum(item, type.items)) };
  if (type.kind === 'map')
    return { type, value: new Map(Array.from(members, ([key, item]) => [key, defaultDatum(item, type.items)])) };
  if (type.kind === 'record') {
    return {
      type,
      value: new Map(
        type.fields.map(field => [
          field.name,
          defaultDatum(members.has(field.name) ? members.get(field.name) : field.default, field.type),
        ]),
      ),
    };
  }
  const isBytes = type.kind === 'bytes' || type.kind === 'fixed';
  return { type, value: isBytes ? Uint8Array.from(`${json}`, char => char.charCodeAt(0)) : (json as Value) };
}

const PROMOTIONS = [
  'int long',
  'int float',
  'int double',
  'long float',
  'long double',
  'float double',
  'string bytes',
  'bytes string',
];

function branchFor({ type }: Datum, expected: AvroType): AvroType {
  const branches = expected.kind === 'union' ? expected.branches : [expected];
  const ofKind = branches.filter(({ kind }) => kind === type.kind);
  const branch =
    ofKind.find(other => 'name' in other && 'name' in type && other.name === type.name) ??
    ofKind[0] ??
    branches.find(({ kind }) => PROMOTIONS.includes(`${type.kind} ${kind}`));
  if (!branch) throw new RangeError(`a value of the type ${type.kind} does not fit the schema`);
  return branch;
}

function convert(datum: Datum, expected: AvroType, type: DataType): Value {
  const branch = branchFor(datum, expected);
  if (branch.kind === 'null') return null;
  if (!soleBranch(expected)) {
    const place = presentBranches(expected).indexOf(branch);
    return (type as StructType).fields.map((field, index) =>
      index === place ? convert(datum, branch, field.dataType) : null,
    );
  }
  const members = datum.value as Map<string, Datum>;
  if (branch.kind === 'array' && type.kind === 'array')
    return (datum.value as Datum[]).map(item => convert(item, branch.items, type.elementType));
  if (branch.kind === 'map' && type.kind === 'map') {
    return mapOfEntries(
      new Map(Array.from(members, ([key, item]) => [key, convert(item, branch.items, type.valueType)])),
    );
  }
  if (branch.kind !== 'record' || type.kind !== 'struct') return convertScalar(datum.value as Value, branch, type);
  return type.fields.map(({ name, dataType }) => {
    const field = branch.fields.find(candidate => candidate.name === name)!;
    const found = members.get(name) ?? field.aliases?.map(alias => members.get(alias)).find(Boolean);
    return convert(found ?? defaultDatum(field.default, field.type), field.type, dataType);
  });
}

function convertScalar(value: Value, branch: AvroType, type: DataType): Value {
  if (branch.kind === 'enum' && !branch.symbols.includes(value as string)) {
    if (branch.default === undefined) throw new RangeError(`${branch.name} has no symbol ${value}`);
    return branch.default;
  }
  switch (type.kind) {
    case 'float':
      return Math.fround(Number(value));
    case 'double':
      return Number(value);
    case 'string':
      return value instanceof Uint8Array ? decodeUtf8(value) : value;
    case 'binary':
      return typeof value === 'string' ? encodeUtf8(value) : value;
    case 'decimal': {
      const bytes = value as Uint8Array;
      const unscaled = bytes.length > 17 ? undefined : BigInt.asIntN(8 * bytes.length, unsignedOf(bytes.toReversed()));
      return unscaled !== undefined && `${unscaled}`.replace('-', '').length <= type.precision
        ? toLong(unscaled)
        : null;
    }
    default:
      return microsPerUnit(branch) === 1000 ? wrapLong(multiply(value as Long, 1000)) : value;
  }
}
