import type { CipherGCM, DecipherGCM } from 'node:crypto';
import { joinBytes } from '../bytes.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { CipherParameters, CryptoProvider } from './crypto.js';
import { md5 } from './md5.js';

const { createCipheriv, createDecipheriv, hash } = process.getBuiltinModule('node:crypto');

const TAG_LENGTH = 16;
/** From this length on, the native MD5 repays its call. */
const NATIVE_MD5_LENGTH = 256;

const cipherName = ({ mode, key }: CipherParameters): string => `aes-${key.length * 8}-${mode.toLowerCase()}`;

/** Digests and AES under Node. */
export const cryptoProvider: CryptoProvider = {
  digest: (algorithm, data) =>
    algorithm === 'MD5' && data.length < NATIVE_MD5_LENGTH
      ? md5(data)
      : hash(algorithm, typeof data === 'string' && !data.isWellFormed() ? encodeUtf8(data) : data),
  encrypt(data, parameters) {
    const { mode, key, iv, aad } = parameters;
    const cipher = createCipheriv(cipherName(parameters), key, iv).setAutoPadding(false) as CipherGCM;
    if (mode === 'GCM') cipher.setAAD(aad);
    const parts = [cipher.update(data), cipher.final()];
    return joinBytes(mode === 'GCM' ? [...parts, cipher.getAuthTag()] : parts);
  },
  decrypt(data, parameters) {
    const { mode, key, iv, aad } = parameters;
    const cipher = createDecipheriv(cipherName(parameters), key, iv).setAutoPadding(false) as DecipherGCM;
    if (mode === 'GCM') cipher.setAAD(aad).setAuthTag(data.subarray(-TAG_LENGTH));
    return joinBytes([cipher.update(mode === 'GCM' ? data.subarray(0, -TAG_LENGTH) : data), cipher.final()]);
  },
};
