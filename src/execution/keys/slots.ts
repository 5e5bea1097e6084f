import { mixed } from '../../columns/bytes.js';

// The loops of a key table. `keys` are a batch's packed keys, and `known` those of the table, by their codes. A direct
// table is indexed by the key. A hashed one has pairs of a hash and a code. Both hold a code plus one, or else zero.
// The hash of one word stands for that word alone, so such keys need no comparing.

export function hashKeys(keys: Int32Array, width: number, hashes: Int32Array): void {
  if (width === 1) for (let row = 0; row < hashes.length; row++) hashes[row] = mixed(keys[row]);
  else {
    for (let row = 0, at = 0; row < hashes.length; row++) {
      let hash = 0;
      for (const end = at + width; at < end; at++) hash = mixed(hash ^ keys[at]) + 1;
      hashes[row] = hash;
    }
  }
}

export function addDirect(
  keys: Int32Array,
  slots: Int32Array,
  known: Int32Array,
  size: number,
  codes: Int32Array,
  firsts: Int32Array,
): number {
  let count = size;
  for (let row = 0; row < codes.length; row++) {
    const key = keys[row];
    let code = slots[key];
    if (code === 0) {
      known[count] = key;
      firsts[count - size] = row;
      code = ++count;
      slots[key] = code;
    }
    codes[row] = code - 1;
  }
  return count;
}

export function findDirect(keys: Int32Array, slots: Int32Array, codes: Int32Array): void {
  const mask = slots.length - 1;
  for (let row = 0; row < codes.length; row++) codes[row] = slots[keys[row] & mask] - 1;
}

function sameKey(keys: Int32Array, row: number, known: Int32Array, code: number, width: number): boolean {
  for (let word = 0; word < width; word++) if (keys[row * width + word] !== known[code * width + word]) return false;
  return true;
}

/** Reads the first slot of some rows, and its key, with no branch, so that the processor fetches them all at once. */
function touch(
  slots: Int32Array,
  hashes: Int32Array,
  start: number,
  shift: number,
  known: Int32Array,
  width: number,
): number {
  const end = Math.min(start + 256, hashes.length);
  let sum = 0;
  for (let row = start; row < end; row++) sum |= slots[(hashes[row] >>> shift) << 1];
  if (width === 1) return sum;
  for (let row = start; row < end; row++) {
    const code = slots[((hashes[row] >>> shift) << 1) + 1] - 1;
    sum |= known[(code & ~(code >> 31)) * width];
  }
  return sum;
}

/** A table of more entries than this does not fit the processor's cache. */
const CACHED = 2 ** 17;
const touched = new Int32Array(1);

/** `codes` holds each row's hash at first. */
export function addHashed(
  keys: Int32Array,
  width: number,
  slots: Int32Array,
  known: Int32Array,
  size: number,
  codes: Int32Array,
  firsts: Int32Array,
): number {
  const mask = slots.length - 1;
  const shift = Math.clz32(slots.length) + 2;
  let count = size;
  for (let row = 0; row < codes.length; row++) {
    if ((row & 255) === 0 && mask > CACHED) touched[0] = touch(slots, codes, row, shift, known, width);
    const hash = codes[row];
    let at = (hash >>> shift) << 1;
    let code = slots[at + 1];
    while (code !== 0 && !(slots[at] === hash && (width === 1 || sameKey(keys, row, known, code - 1, width)))) {
      at = (at + 2) & mask;
      code = slots[at + 1];
    }
    if (code === 0) {
      for (let word = 0; word < width; word++) known[count * width + word] = keys[row * width + word];
      firsts[count - size] = row;
      code = ++count;
      slots[at] = hash;
      slots[at + 1] = code;
    }
    codes[row] = code - 1;
  }
  return count;
}

export function findHashed(
  keys: Int32Array,
  width: number,
  slots: Int32Array,
  known: Int32Array,
  codes: Int32Array,
): void {
  const mask = slots.length - 1;
  const shift = Math.clz32(slots.length) + 2;
  for (let row = 0; row < codes.length; row++) {
    if ((row & 255) === 0 && mask > CACHED) touched[0] = touch(slots, codes, row, shift, known, width);
    const hash = codes[row];
    let at = (hash >>> shift) << 1;
    let code = slots[at + 1];
    while (code !== 0 && !(slots[at] === hash && (width === 1 || sameKey(keys, row, known, code - 1, width)))) {
      at = (at + 2) & mask;
      code = slots[at + 1];
    }
    codes[row] = code - 1;
  }
}
