const C1 = 0x87c37b91114253d5n;
const C2 = 0x4cf5ad432745937fn;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, by: bigint): bigint => wrap(value << by) | (value >> (64n - by));
const scramble = (word: bigint, first: bigint, by: bigint, second: bigint): bigint =>
  wrap(rotate(wrap(word * first), by) * second);

function avalanche(value: bigint): bigint {
  const once = wrap((value ^ (value >> 33n)) * 0xff51afd7ed558ccdn);
  const twice = wrap((once ^ (once >> 33n)) * 0xc4ceb9fe1a85ec53n);
  return twice ^ (twice >> 33n);
}

/** The two unsigned halves of MurmurHash3's 128-bit hash for x64. */
export function murmur128(bytes: Uint8Array, seed: bigint): [bigint, bigint] {
  const whole = bytes.length - (bytes.length % 16);
  const padded = new Uint8Array(whole + 16);
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  let [a, b] = [seed, seed];
  for (let at = 0; at <= whole; at += 16) {
    a ^= scramble(view.getBigUint64(at, true), C1, 31n, C2);
    if (at < whole) a = wrap((rotate(a, 27n) + b) * 5n + 0x52dce729n);
    b ^= scramble(view.getBigUint64(at + 8, true), C2, 33n, C1);
    if (at < whole) b = wrap((rotate(b, 31n) + a) * 5n + 0x38495ab5n);
  }
  const length = BigInt(bytes.length);
  a = wrap((a ^ length) + (b ^ length));
  b = wrap((b ^ length) + a);
  [a, b] = [avalanche(a), avalanche(b)];
  return [wrap(a + b), wrap(a + b + b)];
}
