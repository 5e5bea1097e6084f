import { checkNesting } from '../../errors/limits.js';
import { ByteReader } from '../bytes.js';

// The functions need only the wire format and a few fields of a descriptor. This file and descriptor.ts are 1.8 KB
// gzipped. For the same jobs, @bufbuild/protobuf adds 17.8 KB to a page, and its wire format alone 3.6 KB.

export const WIRE = { varint: 0, fixed64: 1, sized: 2, groupStart: 3, groupEnd: 4, fixed32: 5 } as const;

/** One field as it lies in a message. */
export interface WireField {
  readonly number: number;
  readonly wireType: number;
  readonly value: bigint | Uint8Array;
}

export function readWireValue(reader: ByteReader, wireType: number): bigint | Uint8Array {
  if (wireType === WIRE.varint) return reader.varint();
  if (wireType === WIRE.sized) return reader.bytes(Number(reader.varint()));
  if (wireType === WIRE.fixed64 || wireType === WIRE.fixed32) return reader.bytes(wireType === WIRE.fixed64 ? 8 : 4);
  throw new RangeError('a field has an unknown wire type');
}

/** The fields of a message in order, without any in the obsolete groups. It throws a `RangeError` for bad bytes. */
export function wireFields(bytes: Uint8Array): WireField[] {
  const reader = new ByteReader(bytes);
  const fields: WireField[] = [];
  let groups = 0;
  while (reader.remaining > 0 || groups > 0) {
    const tag = Number(reader.varint());
    const [number, wireType] = [Math.floor(tag / 8), tag % 8];
    if (number === 0) throw new RangeError('a field has the number 0');
    if (wireType === WIRE.groupStart) checkNesting(++groups, 'The Protobuf message');
    else if (wireType === WIRE.groupEnd && groups > 0) groups--;
    else {
      const value = readWireValue(reader, wireType);
      if (groups === 0) fields.push({ number, wireType, value });
    }
  }
  return fields;
}
