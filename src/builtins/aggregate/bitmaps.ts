import { SparkError } from '../../errors/index.js';
import { add, negate, quotient, remainder, subtract, wrapLong } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import { accumulator, aggregate, type BoundAggregate, scalar } from '../definition.js';

const BYTES = 4096;
const BITS = 8 * BYTES;

function bitmapOf(addTo: (bitmap: Uint8Array, value: never) => Uint8Array): BoundAggregate {
  const fields = accumulator<Uint8Array>({
    init: () => new Uint8Array(BYTES),
    add: addTo,
    merge: (earlier, later) => setBits(earlier.slice(), later),
    result: bitmap => bitmap.slice(),
  });
  return { nullable: false, accumulator: fields };
}

function setBit(bitmap: Uint8Array, position: Long): Uint8Array {
  if (typeof position !== 'number' || position < 0 || position >= BITS) {
    throw new SparkError(
      'INVALID_BITMAP_POSITION',
      `A bitmap has positions from 0 to ${BITS - 1}, not ${position}. Use bitmap_bit_position.`,
    );
  }
  bitmap[position >> 3] |= 1 << (position & 7);
  return bitmap;
}

function setBits(bitmap: Uint8Array, other: Uint8Array): Uint8Array {
  for (let at = 0; at < Math.min(BYTES, other.length); at++) bitmap[at] |= other[at];
  return bitmap;
}

const bitsIn = (byte: number): number => (byte === 0 ? 0 : 1 + bitsIn(byte & (byte - 1)));

export const bitmaps = [
  scalar({
    names: ['bitmap_bucket_number'],
    signature: 'value: bigint -> bigint',
    summary: 'Gives the number of the bitmap that holds a value.',
    run: (value: Long) => (value > 0 ? add(quotient(subtract(value, 1), BITS), 1) : quotient(value, BITS)),
  }),
  scalar({
    names: ['bitmap_bit_position'],
    signature: 'value: bigint -> bigint',
    summary: "Gives a value's position within its bitmap.",
    run: (value: Long) => remainder(value > 0 ? subtract(value, 1) : wrapLong(negate(value)), BITS),
  }),
  scalar({
    names: ['bitmap_count'],
    signature: 'bitmap: strict binary -> bigint',
    summary: 'Counts the bits that are set in a bitmap.',
    run: (bitmap: Uint8Array) => bitmap.reduce((count, byte) => count + bitsIn(byte), 0),
  }),
  aggregate({
    names: ['bitmap_construct_agg'],
    signature: 'position: bigint -> binary',
    summary: 'Makes a bitmap with a bit set at each position.',
    bind: () => bitmapOf(setBit),
  }),
  aggregate({
    names: ['bitmap_or_agg'],
    signature: 'bitmap: strict binary -> binary',
    summary: 'Makes a bitmap with the bits of all the bitmaps.',
    bind: () => bitmapOf(setBits),
  }),
];
