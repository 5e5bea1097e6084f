import { SINES } from './short-md5.js';

// MD5 (RFC 1321) and SHA-512 (FIPS 180-4), with their constants computed. Those of crypto-js add 3 KB to every page.

/** The data, a one bit, zeros and its length in bits, in whole blocks. */
function padded(data: Uint8Array, block: number, littleEndian: boolean): DataView {
  const bytes = new Uint8Array((Math.floor((data.length + block / 8) / block) + 1) * block);
  bytes.set(data);
  bytes[data.length] = 0x80;
  const view = new DataView(bytes.buffer);
  view.setBigUint64(bytes.length - 8, BigInt(data.length * 8), littleEndian);
  return view;
}

const TURNS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];

export function md5(data: Uint8Array): Uint8Array {
  const view = padded(data, 64, true);
  let state = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476];
  for (let at = 0; at < view.byteLength; at += 64) {
    let [a, b, c, d] = state;
    for (let step = 0; step < 64; step++) {
      const round = step >> 4;
      const mixed =
        round === 0 ? (b & c) | (~b & d) : round === 1 ? (d & b) | (~d & c) : round === 2 ? b ^ c ^ d : c ^ (b | ~d);
      const word = round === 0 ? step : round === 1 ? 5 * step + 1 : round === 2 ? 3 * step + 5 : 7 * step;
      const sum = a + mixed + SINES[step] + view.getInt32(at + 4 * (word & 15), true);
      const turn = TURNS[4 * round + (step & 3)];
      [a, b, c, d] = [d, (b + ((sum << turn) | (sum >>> (32 - turn)))) | 0, b, c];
    }
    state = [state[0] + a, state[1] + b, state[2] + c, state[3] + d].map(word => word | 0);
  }
  return new Uint8Array(16).map((_, at) => state[at >> 2] >> (8 * (at & 3)));
}

const wrapped = (value: bigint): bigint => BigInt.asUintN(64, value);

/** The first 64 bits after the point of a root of each of the first 80 primes. */
function rootsOfPrimes(degree: bigint): bigint[] {
  const primes: bigint[] = [];
  for (let next = 2n; primes.length < 80; next++) if (primes.every(prime => next % prime)) primes.push(next);
  return primes.map(prime => {
    let root = 0n;
    for (let bit = 1n << 70n; bit > 0n; bit >>= 1n) if ((root | bit) ** degree <= prime << (64n * degree)) root |= bit;
    return wrapped(root);
  });
}

let roots: [square: bigint[], cube: bigint[]] | undefined;

/** SHA-512, or with 48 bytes SHA-384. */
export function sha512(data: Uint8Array, length: 48 | 64): Uint8Array {
  roots ??= [rootsOfPrimes(2n), rootsOfPrimes(3n)];
  const view = padded(data, 128, false);
  const words = new BigUint64Array(80);
  const turned = (word: bigint, by: bigint): bigint => (word >> by) | (word << (64n - by));
  let state = length === 64 ? roots[0].slice(0, 8) : roots[0].slice(8, 16);
  for (let at = 0; at < view.byteLength; at += 128) {
    let [a, b, c, d, e, f, g, h] = state;
    for (let step = 0; step < 80; step++) {
      const [x, y] = [words[step - 15], words[step - 2]];
      words[step] =
        step < 16
          ? view.getBigUint64(at + 8 * step)
          : words[step - 16] +
            (turned(x, 1n) ^ turned(x, 8n) ^ (x >> 7n)) +
            words[step - 7] +
            (turned(y, 19n) ^ turned(y, 61n) ^ (y >> 6n));
      const first =
        h + (turned(e, 14n) ^ turned(e, 18n) ^ turned(e, 41n)) + ((e & f) ^ (~e & g)) + roots[1][step] + words[step];
      const second = (turned(a, 28n) ^ turned(a, 34n) ^ turned(a, 39n)) + ((a & b) ^ (a & c) ^ (b & c));
      [a, b, c, d, e, f, g, h] = [wrapped(first + second), a, b, c, wrapped(d + first), e, f, g];
    }
    const before = state;
    state = [a, b, c, d, e, f, g, h].map((word, index) => wrapped(word + before[index]));
  }
  return new Uint8Array(length).map((_, at) => Number((state[at >> 3] >> BigInt(56 - 8 * (at & 7))) & 255n));
}
