import { SparkError } from '../../errors/index.js';
import { checkNesting } from '../../errors/limits.js';
import * as T from '../../types/index.js';
import { floatAt, unsignedOf } from '../bytes.js';
import { quotient, remainder, toLong } from '../long.js';
import { toHex } from '../text/hex.js';
import { decodeUtf8 } from '../text/utf8.js';
import type { Long, VariantValue } from '../value.js';
import { BASIC_TYPE, PRIMITIVE, scalarNode, type VariantNode } from './node.js';

const malformed = (): SparkError =>
  new SparkError('MALFORMED_VARIANT', 'The bytes of a variant are not in the variant encoding.');

/** Reads a variant in Spark's binary encoding. */
export function decodeVariant(variant: VariantValue): VariantNode {
  return nodeAt(variant, 0, 0);
}

function slice(bytes: Uint8Array, at: number, size: number): Uint8Array {
  if (size < 0 || at + size > bytes.length) throw malformed();
  return bytes.subarray(at, at + size);
}

function unsigned(bytes: Uint8Array, at: number, size: number): number {
  if (at + size > bytes.length) throw malformed();
  let value = 0;
  for (let i = size - 1; i >= 0; i--) value = value * 256 + bytes[at + i];
  return value;
}

function signed(bytes: Uint8Array, at: number, size: number): Long {
  if (size <= 4) return (unsigned(bytes, at, size) << (32 - 8 * size)) >> (32 - 8 * size);
  return toLong(BigInt.asIntN(8 * size, unsignedOf(slice(bytes, at, size))));
}

function keyOf(metadata: Uint8Array, id: number): string {
  const width = (unsigned(metadata, 0, 1) >> 6) + 1;
  const count = unsigned(metadata, 1, width);
  if (id >= count) throw malformed();
  const start = unsigned(metadata, 1 + (id + 1) * width, width);
  const end = unsigned(metadata, 1 + (id + 2) * width, width);
  return decodeUtf8(slice(metadata, 1 + (count + 2) * width + start, end - start));
}

function nodeAt(variant: VariantValue, at: number, depth: number): VariantNode {
  const bytes = variant.value;
  const header = unsigned(bytes, at, 1);
  const info = header >> 2;
  if ((header & 3) === BASIC_TYPE.primitive) return primitiveAt(bytes, at + 1, info);
  if ((header & 3) === BASIC_TYPE.shortString) return scalarNode(T.STRING, decodeUtf8(slice(bytes, at + 1, info)));
  checkNesting(depth + 1, 'The variant');
  const isObject = (header & 3) === BASIC_TYPE.object;
  const sizeWidth = info & (isObject ? 16 : 4) ? 4 : 1;
  const idWidth = isObject ? ((info >> 2) & 3) + 1 : 0;
  const offsetWidth = (info & 3) + 1;
  const size = unsigned(bytes, at + 1, sizeWidth);
  const ids = at + 1 + sizeWidth;
  const offsets = ids + size * idWidth;
  const children = offsets + (size + 1) * offsetWidth;
  if (children > bytes.length) throw malformed();
  const child = (index: number): VariantNode =>
    nodeAt(variant, children + unsigned(bytes, offsets + index * offsetWidth, offsetWidth), depth + 1);
  if (!isObject) return { kind: 'array', size, at: child };
  const keyAt = (index: number): string => keyOf(variant.metadata, unsigned(bytes, ids + index * idWidth, idWidth));
  return { kind: 'object', size, keyAt, at: child };
}

function primitiveAt(bytes: Uint8Array, at: number, tag: number): VariantNode {
  if (tag >= PRIMITIVE.int8 && tag < PRIMITIVE.double) {
    return scalarNode(T.LONG, signed(bytes, at, 1 << (tag - PRIMITIVE.int8)));
  }
  if (tag >= PRIMITIVE.decimal4 && tag < PRIMITIVE.date) {
    return decimalNode(signed(bytes, at + 1, 4 << (tag - PRIMITIVE.decimal4)), bytes[at]);
  }
  switch (tag) {
    case PRIMITIVE.null:
      return scalarNode(T.NULL, null);
    case PRIMITIVE.true:
    case PRIMITIVE.false:
      return scalarNode(T.BOOLEAN, tag === PRIMITIVE.true);
    case PRIMITIVE.double:
      return scalarNode(T.DOUBLE, floatAt(slice(bytes, at, 8), 0, 8));
    case PRIMITIVE.float:
      return scalarNode(T.FLOAT, floatAt(slice(bytes, at, 4), 0, 4));
    case PRIMITIVE.date:
      return scalarNode(T.DATE, signed(bytes, at, 4));
    case PRIMITIVE.timestamp:
      return scalarNode(T.TIMESTAMP, signed(bytes, at, 8));
    case PRIMITIVE.timestampNtz:
      return scalarNode(T.TIMESTAMP_NTZ, signed(bytes, at, 8));
    case PRIMITIVE.binary:
      return scalarNode(T.BINARY, slice(bytes, at + 4, unsigned(bytes, at, 4)));
    case PRIMITIVE.string:
      return scalarNode(T.STRING, decodeUtf8(slice(bytes, at + 4, unsigned(bytes, at, 4))));
    case PRIMITIVE.uuid:
      return scalarNode(T.STRING, toHex(slice(bytes, at, 16)).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
    default:
      throw malformed();
  }
}

/** Spark reads a variant's decimal without the zeros that end its fraction. */
function decimalNode(written: Long, writtenScale: number): VariantNode {
  let [unscaled, scale] = [written, writtenScale];
  for (; scale > 0 && remainder(unscaled, 10) === 0; scale--) unscaled = quotient(unscaled, 10);
  const precision = Math.max(`${unscaled}`.replace('-', '').length, scale);
  if (precision > T.MAX_PRECISION) throw malformed();
  return scalarNode(new T.DecimalType(precision, scale), unscaled);
}
