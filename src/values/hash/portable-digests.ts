// SHA-1 and SHA-2 (FIPS 180-4), with their constants computed. Those of crypto-js add 5 KB, gzipped, to every page.

/** The data, a one bit, zeros and its length in bits, in whole blocks. */
function padded(data: Uint8Array, block: number): DataView {
  const bytes = new Uint8Array((Math.floor((data.length + block / 8) / block) + 1) * block);
  bytes.set(data);
  bytes[data.length] = 0x80;
  const view = new DataView(bytes.buffer);
  view.setBigUint64(bytes.length - 8, BigInt(data.length * 8));
  return view;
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

let knownRoots: [square: bigint[], cube: bigint[]] | undefined;

function allRoots(): [square: bigint[], cube: bigint[]] {
  knownRoots ??= [rootsOfPrimes(2n), rootsOfPrimes(3n)];
  return knownRoots;
}

const turned = (word: number, by: number): number => (word >>> by) | (word << (32 - by));

/** Runs a digest of 32-bit words. `steps` gets the state and a block's words, which it extends, and gives what to add. */
function digestWords(
  data: Uint8Array,
  first: number[],
  length: number,
  steps: (state: number[], words: Int32Array) => number[],
): Uint8Array {
  const [view, words] = [padded(data, 64), new Int32Array(80)];
  let state = first;
  for (let at = 0; at < view.byteLength; at += 64) {
    for (let word = 0; word < 16; word++) words[word] = view.getInt32(at + 4 * word);
    const before = state;
    state = steps(state, words).map((word, index) => (word + before[index]) | 0);
  }
  return new Uint8Array(length).map((_, at) => state[at >> 2] >> (24 - 8 * (at & 3)));
}

const SHA1_ADDENDS = [2, 3, 5, 10].map(square => Math.floor(Math.sqrt(square) * 2 ** 30));

export function sha1(data: Uint8Array): Uint8Array {
  return digestWords(
    data,
    [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0],
    20,
    ([a, b, c, d, e], words) => {
      for (let step = 0; step < 80; step++) {
        if (step >= 16)
          words[step] = turned(words[step - 3] ^ words[step - 8] ^ words[step - 14] ^ words[step - 16], 31);
        const round = Math.floor(step / 20);
        const mixed = round === 0 ? (b & c) | (~b & d) : round === 2 ? (b & c) ^ (b & d) ^ (c & d) : b ^ c ^ d;
        [a, b, c, d, e] = [(turned(a, 27) + mixed + e + words[step] + SHA1_ADDENDS[round]) | 0, a, turned(b, 2), c, d];
      }
      return [a, b, c, d, e];
    },
  );
}

const highWord = (root: bigint): number => Number(root >> 32n);
let addends: number[] | undefined;

/** SHA-256, or with 28 bytes SHA-224. */
export function sha256(data: Uint8Array, length: 28 | 32): Uint8Array {
  const [square, cube] = allRoots();
  addends ??= cube.map(highWord);
  const first =
    length === 32 ? square.slice(0, 8).map(highWord) : square.slice(8, 16).map(root => Number(root & 0xffffffffn));
  return digestWords(data, first, length, ([a, b, c, d, e, f, g, h], words) => {
    for (let step = 0; step < 64; step++) {
      if (step >= 16) {
        const [x, y] = [words[step - 15], words[step - 2]];
        words[step] =
          words[step - 16] +
          (turned(x, 7) ^ turned(x, 18) ^ (x >>> 3)) +
          words[step - 7] +
          (turned(y, 17) ^ turned(y, 19) ^ (y >>> 10));
      }
      const first =
        h + (turned(e, 6) ^ turned(e, 11) ^ turned(e, 25)) + ((e & f) ^ (~e & g)) + addends![step] + words[step];
      const second = (turned(a, 2) ^ turned(a, 13) ^ turned(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      [a, b, c, d, e, f, g, h] = [(first + second) | 0, a, b, c, (d + first) | 0, e, f, g];
    }
    return [a, b, c, d, e, f, g, h];
  });
}

/** SHA-512, or with 48 bytes SHA-384. */
export function sha512(data: Uint8Array, length: 48 | 64): Uint8Array {
  const roots = allRoots();
  const view = padded(data, 128);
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
