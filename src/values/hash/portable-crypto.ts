import core, { type WordArray } from 'crypto-js/core.js';
import 'crypto-js/sha1.js';
import 'crypto-js/sha224.js';
import { toHex } from '../text/hex.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { CryptoProvider, DigestAlgorithm } from './crypto.js';
import { md5 } from './md5.js';
import { decrypt, encrypt } from './portable-aes.js';
import { sha512 } from './portable-digests.js';

function toWords(bytes: Uint8Array): WordArray {
  const words = new Array<number>(Math.ceil(bytes.length / 4)).fill(0);
  for (let at = 0; at < bytes.length; at++) words[at >> 2] |= bytes[at] << (24 - 8 * (at % 4));
  return core.lib.WordArray.create(words, bytes.length);
}

function toBytes({ words, sigBytes }: WordArray): Uint8Array {
  return new Uint8Array(sigBytes).map((_, at) => words[at >> 2] >> (24 - 8 * (at % 4)));
}

function digestOf(algorithm: Exclude<DigestAlgorithm, 'MD5'>, data: Uint8Array): Uint8Array {
  if (algorithm === 'SHA384' || algorithm === 'SHA512') return sha512(data, algorithm === 'SHA384' ? 48 : 64);
  return toBytes(core[algorithm](toWords(data)));
}

/** Digests and AES in plain JavaScript, for hosts without `node:crypto`. This is the only use of crypto-js. */
export const cryptoProvider: CryptoProvider = {
  digest: (algorithm, data) =>
    algorithm === 'MD5' ? md5(data) : toHex(digestOf(algorithm, typeof data === 'string' ? encodeUtf8(data) : data)),
  encrypt,
  decrypt,
};
