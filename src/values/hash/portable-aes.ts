import { joinBytes } from '../bytes.js';
import type { CipherParameters } from './crypto.js';

// AES (FIPS 197) and GCM (NIST SP 800-38D). crypto-js has no GCM, and @noble/ciphers adds 10 KB gzipped to every page,
// where this adds 1 KB. Like both, it looks up tables, so its timing depends on the key.

const BLOCK = 16;

type BlockCipher = (block: Uint8Array) => Uint8Array;

const double = (byte: number): number => (byte << 1) ^ (byte & 0x80 ? 0x11b : 0);
const xor = (data: Uint8Array, mask: Uint8Array): Uint8Array => data.map((byte, at) => byte ^ mask[at]);

const [SUBSTITUTE, RESTORE] = [new Uint8Array(256), new Uint8Array(256)];
const powers = [1];
while (powers.length < 256) powers.push(powers.at(-1)! ^ double(powers.at(-1)!));
for (let exponent = 0; exponent < 256; exponent++) {
  const [byte, inverse] = exponent < 255 ? [powers[exponent], powers[255 - exponent]] : [0, 0];
  const spread = inverse ^ (inverse << 1) ^ (inverse << 2) ^ (inverse << 3) ^ (inverse << 4);
  SUBSTITUTE[byte] = spread ^ (spread >> 8) ^ 0x63;
  RESTORE[SUBSTITUTE[byte]] = byte;
}

function roundKeys(key: Uint8Array): Uint8Array[] {
  const count = key.length / 4 + 7;
  const bytes = new Uint8Array(count * BLOCK);
  bytes.set(key);
  for (let at = key.length, constant = 1; at < bytes.length; at += 4) {
    let word = bytes.slice(at - 4, at);
    if (at % key.length === 0) {
      word = word.map((_, i, all) => SUBSTITUTE[all[(i + 1) % 4]] ^ (i === 0 ? constant : 0));
      constant = double(constant);
    } else if (key.length === 32 && at % BLOCK === 0) {
      word = word.map(byte => SUBSTITUTE[byte]);
    }
    bytes.set(xor(word, bytes.subarray(at - key.length)), at);
  }
  return Array.from({ length: count }, (_, round) => bytes.subarray(round * BLOCK));
}

/** Mixing four times changes nothing, so three times undoes it. */
function mixColumns(state: Uint8Array, times: number): void {
  for (let step = 0; step < 4 * times; step++) {
    const at = (step % 4) * 4;
    const first = state[at];
    const sum = first ^ state[at + 1] ^ state[at + 2] ^ state[at + 3];
    for (let i = 0; i < 4; i++) state[at + i] ^= sum ^ double(state[at + i] ^ (i < 3 ? state[at + i + 1] : first));
  }
}

function blockCipher(key: Uint8Array, forward: boolean): BlockCipher {
  const keys = forward ? roundKeys(key) : roundKeys(key).reverse();
  const [table, shift] = forward ? [SUBSTITUTE, 5] : [RESTORE, 13];
  const moved = new Uint8Array(BLOCK);
  return block => {
    const state = xor(block, keys[0]);
    for (let round = 1; round < keys.length; round++) {
      const mixes = round < keys.length - 1;
      for (let at = 0; at < BLOCK; at++) moved[at] = table[state[(at * shift) % BLOCK]];
      if (mixes && forward) mixColumns(moved, 1);
      for (let at = 0; at < BLOCK; at++) state[at] = moved[at] ^ keys[round][at];
      if (mixes && !forward) mixColumns(state, 3);
    }
    return state;
  };
}

function mapBlocks(data: Uint8Array, change: BlockCipher): Uint8Array {
  const result = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at += BLOCK) result.set(change(data.subarray(at, at + BLOCK)), at);
  return result;
}

/** A block as a number. A short one ends in zeros. */
function numberOf(block: Uint8Array): bigint {
  return block.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n) << BigInt(8 * (BLOCK - block.length));
}

const blockOf = (value: bigint): Uint8Array =>
  new Uint8Array(BLOCK).map((_, at) => Number((value >> BigInt(120 - 8 * at)) & 255n));

function galoisProduct(left: bigint, right: bigint): bigint {
  let [product, term] = [0n, right];
  for (let bit = 1n << 127n; bit > 0n; bit >>= 1n) {
    if (left & bit) product ^= term;
    term = (term >> 1n) ^ (term & 1n ? 0xe1n << 120n : 0n);
  }
  return product;
}

/** GCM with a 12-byte IV, the only size that Spark takes. */
function gcm({ key, iv, aad }: CipherParameters): Record<'mask' | 'tag', (data: Uint8Array) => Uint8Array> {
  const cipher = blockCipher(key, true);
  const hashKey = numberOf(cipher(new Uint8Array(BLOCK)));
  const first = numberOf(iv) + 1n;
  let counter = first;
  return {
    mask: data => mapBlocks(data, block => xor(block, cipher(blockOf(++counter)))),
    tag(data) {
      let hash = 0n;
      for (const part of [aad, data, blockOf((BigInt(aad.length) << 67n) | (BigInt(data.length) << 3n))]) {
        for (let at = 0; at < part.length; at += BLOCK) {
          hash = galoisProduct(hash ^ numberOf(part.subarray(at, at + BLOCK)), hashKey);
        }
      }
      return xor(blockOf(hash), cipher(blockOf(first)));
    },
  };
}

function chain(data: Uint8Array, { mode, key, iv }: CipherParameters, forward: boolean): Uint8Array {
  if (data.length % BLOCK !== 0) throw new Error('The data is not a whole number of blocks.');
  const cipher = blockCipher(key, forward);
  let previous = iv;
  return mapBlocks(data, block => {
    if (mode === 'ECB') return cipher(block);
    const result = forward ? cipher(xor(block, previous)) : xor(cipher(block), previous);
    previous = forward ? result : block;
    return result;
  });
}

export function encrypt(data: Uint8Array, parameters: CipherParameters): Uint8Array {
  if (parameters.mode !== 'GCM') return chain(data, parameters, true);
  const { mask, tag } = gcm(parameters);
  const encrypted = mask(data);
  return joinBytes([encrypted, tag(encrypted)]);
}

export function decrypt(data: Uint8Array, parameters: CipherParameters): Uint8Array {
  if (parameters.mode !== 'GCM') return chain(data, parameters, false);
  const { mask, tag } = gcm(parameters);
  const encrypted = data.subarray(0, -BLOCK);
  const difference = xor(tag(encrypted), data.subarray(-BLOCK)).reduce((all, byte) => all | byte);
  if (data.length < BLOCK || difference !== 0) throw new Error('The tag does not match.');
  return mask(encrypted);
}
