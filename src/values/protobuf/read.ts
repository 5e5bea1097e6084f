import { type DataType, StructType } from '../../types/index.js';
import { ByteReader, floatAt, fromZigzag, joinBytes, unsignedOf } from '../bytes.js';
import { add, multiply, quotient, toLong, wrapLong } from '../long.js';
import { mapOfEntries } from '../record/record.js';
import { decodeUtf8, encodeUtf8 } from '../text/utf8.js';
import type { Long, Value } from '../value.js';
import { isWrapper, type ProtoField, type ProtoMessage, wireTypeOf } from './descriptor.js';
import { readWireValue, WIRE, type WireField, wireFields } from './wire.js';

type Raw = WireField['value'];

const isZero = (raw: Raw, field: ProtoField): boolean =>
  typeof raw === 'bigint'
    ? raw === 0n
    : wireTypeOf(field) === WIRE.sized
      ? raw.length === 0
      : raw.every(byte => byte === 0);

/** The occurrences of a field, unpacked, from the last time that another member of its oneof was set. */
function occurrences(wire: readonly WireField[], field: ProtoField, message: ProtoMessage): Raw[] {
  const rivals =
    field.oneof === undefined ? [] : message.fields.filter(other => other.oneof === field.oneof && other !== field);
  const from = wire.findLastIndex(({ number }) => rivals.some(rival => rival.number === number)) + 1;
  const expected = wireTypeOf(field);
  const values: Raw[] = [];
  for (const { number, wireType, value } of wire.slice(from)) {
    if (number !== field.number) continue;
    if (wireType === expected) values.push(value);
    else if (wireType !== WIRE.sized || !field.repeated) throw new RangeError(`${field.name} has the wrong wire type`);
    else
      for (const reader = new ByteReader(value as Uint8Array); reader.remaining > 0; )
        values.push(readWireValue(reader, expected));
  }
  return values;
}

/** Reads messages as structs. It throws a `RangeError` for bytes that do not fit. */
export class ProtobufReader {
  /** With `emitsDefaults`, a field that cannot tell being unset from its default gives that default and not null. */
  constructor(private readonly emitsDefaults: boolean) {}

  struct(bytes: Uint8Array, message: ProtoMessage, type: StructType): Value[] {
    const wire = wireFields(bytes);
    return type.fields.map(({ name, dataType }) => {
      const field = message.fields.find(candidate => candidate.name === name);
      return field ? this.field(occurrences(wire, field, message), field, dataType) : null;
    });
  }

  private field(raws: readonly Raw[], field: ProtoField, type: DataType): Value {
    if (type.kind === 'array') return raws.map(raw => this.item(raw, field, type.elementType));
    if (type.kind === 'map') {
      const entries = raws.map(raw => this.members(raw as Uint8Array, field.message(), [type.keyType, type.valueType]));
      return mapOfEntries(new Map(entries as [Value, Value][]));
    }
    const raw = lastOf(raws, field);
    if (raw === undefined && field.required) throw new RangeError(`the required field ${field.name} is missing`);
    if (raw !== undefined && (field.hasPresence || !isZero(raw, field))) return this.item(raw, field, type);
    if (field.defaultText !== undefined) return declaredDefault(field.defaultText, field, type);
    return this.emitsDefaults && !field.hasPresence ? this.item(zeroOf(field), field, type) : null;
  }

  /** Every field of a small message, with zero for one that is unset. */
  private members(bytes: Uint8Array, message: ProtoMessage, types: readonly (DataType | undefined)[]): Value[] {
    const wire = wireFields(bytes);
    return message.fields.map((field, i) =>
      this.item(lastOf(occurrences(wire, field, message), field) ?? zeroOf(field), field, types[i]),
    );
  }

  private item(raw: Raw, field: ProtoField, type: DataType | undefined): Value {
    const bytes = raw as Uint8Array;
    switch (field.kind) {
      case 'message':
        return this.message(bytes, field.message(), type!);
      case 'string':
        return decodeUtf8(bytes);
      case 'bytes':
        return bytes;
      case 'bool':
        return raw !== 0n;
      case 'float':
      case 'double':
        return floatAt(bytes, 0, field.kind === 'float' ? 4 : 8);
      case 'enum':
        return enumValue(Number(BigInt.asIntN(32, raw as bigint)), field, type!);
      default: {
        const bits = field.kind.endsWith('32') ? 32 : 64;
        const unsigned = BigInt.asUintN(bits, typeof raw === 'bigint' ? raw : unsignedOf(raw));
        const isUpcast = type?.kind === 'decimal' || (bits === 32 && type?.kind === 'long');
        return toLong(
          field.kind.startsWith('sint') ? fromZigzag(unsigned) : isUpcast ? unsigned : BigInt.asIntN(bits, unsigned),
        );
      }
    }
  }

  private message(bytes: Uint8Array, message: ProtoMessage, type: DataType): Value {
    if (type.kind === 'struct') return this.struct(bytes, message, type);
    if (isWrapper(message))
      return this.struct(bytes, message, new StructType([{ name: 'value', dataType: type, nullable: true }]))[0];
    // What is left is a Timestamp or a Duration.
    const [seconds = 0, nanos = 0] = this.members(bytes, message, []) as Long[];
    return wrapLong(add(multiply(seconds, 1e6), quotient(nanos, 1000)));
  }
}

/** The last occurrence of a field stands, except that those of a message are merged. */
function lastOf(raws: readonly Raw[], { kind }: ProtoField): Raw | undefined {
  return kind === 'message' && raws.length > 1 ? joinBytes(raws as Uint8Array[]) : raws.at(-1);
}

function zeroOf(field: ProtoField): Raw {
  const wireType = wireTypeOf(field);
  return wireType === WIRE.varint ? 0n : new Uint8Array(wireType === WIRE.sized ? 0 : 8);
}

function enumValue(number: number, field: ProtoField, type: DataType): Value {
  if (type.kind === 'int') return number;
  return (
    [...field.symbols()].find(([, value]) => value === number)?.[0] ??
    `UNKNOWN_ENUM_VALUE_${field.typeName.split('.').at(-1)}_${number}`
  );
}

function declaredDefault(text: string, field: ProtoField, type: DataType): Value {
  if (type.kind === 'string') return text;
  if (type.kind === 'binary') return encodeUtf8(text);
  if (type.kind === 'boolean') return text === 'true';
  if (field.kind === 'enum') return field.symbols().get(text) ?? null;
  if (/^-?\d+$/.test(text) && type.kind !== 'float' && type.kind !== 'double') return toLong(BigInt(text));
  const value = Number(text.replace('inf', 'Infinity'));
  return type.kind === 'float' ? Math.fround(value) : value;
}
