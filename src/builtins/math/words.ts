const scratch = new DataView(new ArrayBuffer(8));

/** A double's upper 32 bits: its sign, its exponent and the first 20 bits of its fraction. */
export function highWord(value: number): number {
  scratch.setFloat64(0, value);
  return scratch.getInt32(0);
}

/** The double with these upper 32 bits and no lower ones. */
export function fromHighWord(word: number): number {
  scratch.setInt32(0, word);
  scratch.setInt32(4, 0);
  return scratch.getFloat64(0);
}

/** A double cut to 21 significant bits, so that the product of two such is exact. */
export const head = (value: number): number => fromHighWord(highWord(value));

/** Two to a whole power from -1022 to 1023. */
export const twoTo = (exponent: number): number => fromHighWord((exponent + 1023) << 20);
