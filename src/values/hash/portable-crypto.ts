import { toHex } from '../text/hex.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { CryptoProvider, DigestAlgorithm } from './crypto.js';
import { md5 } from './md5.js';
import { decrypt, encrypt } from './portable-aes.js';
import { sha1, sha256, sha512 } from './portable-digests.js';

function digestOf(algorithm: Exclude<DigestAlgorithm, 'MD5'>, data: Uint8Array): Uint8Array {
  if (algorithm === 'SHA384' || algorithm === 'SHA512') return sha512(data, algorithm === 'SHA384' ? 48 : 64);
  return algorithm === 'SHA1' ? sha1(data) : sha256(data, algorithm === 'SHA224' ? 28 : 32);
}

/** Digests and AES in plain JavaScript, for hosts without `node:crypto`. */
export const cryptoProvider: CryptoProvider = {
  digest: (algorithm, data) =>
    algorithm === 'MD5' ? md5(data) : toHex(digestOf(algorithm, typeof data === 'string' ? encodeUtf8(data) : data)),
  encrypt,
  decrypt,
};
