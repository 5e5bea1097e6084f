import type { CipherGCM, DecipherGCM } from 'node:crypto';
import { joinBytes } from '../bytes.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { CipherParameters, CryptoProvider } from './crypto.js';

const TAG_LENGTH = 16;

const cipherName = ({ mode, key }: CipherParameters): string => `aes-${key.length * 8}-${mode.toLowerCase()}`;

/** Digests and AES from `node:crypto`, or `undefined` on a host without it. */
export function nodeCrypto(): CryptoProvider | undefined {
  const crypto = globalThis.process?.getBuiltinModule?.('node:crypto');
  if (!crypto?.hash) return undefined;
  return {
    digest: (algorithm, data) =>
      crypto.hash(algorithm, typeof data === 'string' && !data.isWellFormed() ? encodeUtf8(data) : data),
    encrypt(data, parameters) {
      const { mode, key, iv, aad } = parameters;
      const cipher = crypto.createCipheriv(cipherName(parameters), key, iv).setAutoPadding(false) as CipherGCM;
      if (mode === 'GCM') cipher.setAAD(aad);
      const parts = [cipher.update(data), cipher.final()];
      return joinBytes(mode === 'GCM' ? [...parts, cipher.getAuthTag()] : parts);
    },
    decrypt(data, parameters) {
      const { mode, key, iv, aad } = parameters;
      const cipher = crypto.createDecipheriv(cipherName(parameters), key, iv).setAutoPadding(false) as DecipherGCM;
      if (mode === 'GCM') cipher.setAAD(aad).setAuthTag(data.subarray(-TAG_LENGTH));
      return joinBytes([cipher.update(mode === 'GCM' ? data.subarray(0, -TAG_LENGTH) : data), cipher.final()]);
    },
  };
}
