import type { DataType } from '../../types/index.js';
import type { Long } from '../../values/value.js';

// A `Date` cannot say that it is a DATE or a TIMESTAMP_NTZ, and holds no microseconds. So what is handed out keeps the
// SQL value that it was made from in private fields, which no comparison, copy or print of it can see.

/** The SQL value that an object was made from. */
export interface Origin {
  readonly type: DataType;
  readonly value: Long;
}

class Adopting {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: a subclass then puts its fields on the target
    return target;
  }
}

/** A `WeakMap` would do the same, but one with an entry for each date of a large result is slow to fill and to collect. */
class Marked extends Adopting {
  readonly #type: DataType;
  readonly #value: Long;
  readonly #reading: number;

  constructor(target: object, type: DataType, value: Long, reading: number) {
    super(target);
    this.#type = type;
    this.#value = value;
    this.#reading = reading;
  }

  static originOf(target: object): Origin | undefined {
    return #type in target && Number(target.valueOf()) === target.#reading
      ? { type: target.#type, value: target.#value }
      : undefined;
  }
}

/** Has a new object remember its SQL value. `reading` is the object as a number, by which a change to it is noticed. */
export function withOrigin<Made extends object>(made: Made, type: DataType, value: Long, reading: number): Made {
  return new Marked(made, type, value, reading) as object as Made;
}

/** The SQL value behind an object that was handed out and has not been changed, if the object alone cannot tell it. */
export const originOf = (value: object): Origin | undefined => Marked.originOf(value);
