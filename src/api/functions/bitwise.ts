import type { ColumnOrName } from '../column/arguments.js';
import type { ColumnOr, Derived, NullIfNull, NullIfUnreadable } from '../typing/calls.js';
import { wrapper } from './wrapper.js';

/** The number of bits that are set. */
export const bit_count: NullIfNull<[x: ColumnOrName], number> = wrapper('bit_count');

/** The bit at a position, counting from 0 at the lowest. */
export const bit_get: NullIfNull<[x: ColumnOrName, position: ColumnOrName], number> = wrapper('bit_get');

/** The same as `bit_get`. */
export const getbit: typeof bit_get = wrapper('getbit');

/** The integer with every bit flipped. */
export const bitwise_not: Derived<[x: ColumnOrName], 'numeric'> = wrapper('~');

/** The same as `bitwise_not`. */
export const bitwiseNOT: typeof bitwise_not = wrapper('~');

/** Shifts the bits towards the high end. */
export const shiftleft: Derived<[x: ColumnOrName, bits: ColumnOr<number>], 'shifted'> = wrapper('shiftleft');

/** The same as `shiftleft`. */
export const shiftLeft: typeof shiftleft = wrapper('shiftleft');

/** Shifts the bits towards the low end, and keeps the sign. */
export const shiftright: Derived<[x: ColumnOrName, bits: ColumnOr<number>], 'shifted'> = wrapper('shiftright');

/** The same as `shiftright`. */
export const shiftRight: typeof shiftright = wrapper('shiftright');

/** Shifts the bits towards the low end, and fills with zeros. */
export const shiftrightunsigned: Derived<[x: ColumnOrName, bits: ColumnOr<number>], 'shifted'> =
  wrapper('shiftrightunsigned');

/** The same as `shiftrightunsigned`. */
export const shiftRightUnsigned: typeof shiftrightunsigned = wrapper('shiftrightunsigned');

/** An integer's place within its bitmap. */
export const bitmap_bit_position: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('bitmap_bit_position');

/** The number of the bitmap that holds an integer. */
export const bitmap_bucket_number: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('bitmap_bucket_number');

/** The number of bits that are set in a bitmap. */
export const bitmap_count: NullIfNull<[bitmap: ColumnOrName], number> = wrapper('bitmap_count');
