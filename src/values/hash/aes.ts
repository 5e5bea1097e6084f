import { cryptoProvider } from '#crypto';
import { SparkError } from '../../errors/index.js';
import { joinBytes } from '../bytes.js';
import type { CipherParameters } from './crypto.js';

const BLOCK = 16;
const IV_LENGTHS = { ECB: 0, CBC: 16, GCM: 12 };

function checkedMode(key: Uint8Array, written: string, padding: string): CipherParameters['mode'] {
  if (![16, 24, 32].includes(key.length)) {
    throw new SparkError(
      'INVALID_PARAMETER_VALUE.AES_KEY_LENGTH',
      `An AES key has 16, 24 or 32 bytes, not ${key.length}.`,
    );
  }
  const mode = written.toUpperCase();
  const fits = ['DEFAULT', mode === 'GCM' ? 'NONE' : 'PKCS'].includes(padding.toUpperCase());
  if (fits && (mode === 'ECB' || mode === 'CBC' || mode === 'GCM')) return mode;
  throw new SparkError(
    'UNSUPPORTED_FEATURE.AES_MODE',
    `There is no AES mode ${written} with padding ${padding}. Use ECB or CBC with PKCS, or GCM with NONE.`,
  );
}

function checkAad(mode: string, aad: Uint8Array): void {
  if (aad.length > 0 && mode !== 'GCM') {
    throw new SparkError('UNSUPPORTED_FEATURE.AES_MODE_AAD', `AES takes additional data in GCM, and not in ${mode}.`);
  }
}

/** The initialization vector, which is random unless it is given, and then the encrypted bytes. */
export function aesEncrypt(
  data: Uint8Array,
  key: Uint8Array,
  modeName: string,
  padding: string,
  givenIv: Uint8Array,
  aad: Uint8Array,
): Uint8Array {
  const mode = checkedMode(key, modeName, padding);
  const iv = givenIv.length > 0 ? givenIv : crypto.getRandomValues(new Uint8Array(IV_LENGTHS[mode]));
  if (iv.length !== IV_LENGTHS[mode]) {
    throw new SparkError(
      mode === 'ECB' ? 'UNSUPPORTED_FEATURE.AES_MODE_IV' : 'INVALID_PARAMETER_VALUE.AES_IV_LENGTH',
      `In ${mode}, the initialization vector has ${IV_LENGTHS[mode]} bytes, not ${iv.length}.`,
    );
  }
  checkAad(mode, aad);
  const fill = mode === 'GCM' ? 0 : BLOCK - (data.length % BLOCK);
  const padded = joinBytes([data, new Uint8Array(fill).fill(fill)]);
  return joinBytes([iv, cryptoProvider.encrypt(padded, { mode, key, iv, aad })]);
}

export function aesDecrypt(
  message: Uint8Array,
  key: Uint8Array,
  modeName: string,
  padding: string,
  aad: Uint8Array,
): Uint8Array {
  const mode = checkedMode(key, modeName, padding);
  if (mode !== 'ECB') checkAad(mode, aad);
  const [iv, data] = [message.subarray(0, IV_LENGTHS[mode]), message.subarray(IV_LENGTHS[mode])];
  const isWhole = mode === 'GCM' ? data.length >= BLOCK : data.length % BLOCK === 0;
  const plain = isWhole && iv.length === IV_LENGTHS[mode] ? decrypted(data, { mode, key, iv, aad }) : undefined;
  if (plain) return plain;
  throw new SparkError(
    'INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR',
    'The bytes cannot be decrypted with this key and mode. Use try_aes_decrypt to get null instead.',
  );
}

function decrypted(data: Uint8Array, parameters: CipherParameters): Uint8Array | undefined {
  try {
    const plain = cryptoProvider.decrypt(data, parameters);
    if (parameters.mode === 'GCM' || plain.length === 0) return plain;
    const fill = plain[plain.length - 1];
    return fill >= 1 && fill <= BLOCK && plain.subarray(-fill).every(byte => byte === fill)
      ? plain.subarray(0, -fill)
      : undefined;
  } catch {
    return undefined;
  }
}
