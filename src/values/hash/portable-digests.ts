// SHA-512 (FIPS 180-4), with its constants computed. Those of crypto-js would be part of every page.

/** The data, a one bit, zeros and its length in bits, in whole blocks. */
function padded(data: Uint8Array): DataView {
  const bytes = new Uint8Array((Math.floor((data.length + 16) / 128) + 1) * 128);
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

let roots: [square: bigint[], cube: bigint[]] | undefined;

/** SHA-512, or with 48 bytes SHA-384. */
export function sha512(data: Uint8Array, length: 48 | 64): Uint8Array {
  roots ??= [rootsOfPrimes(2n), rootsOfPrimes(3n)];
  const view = padded(data);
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
