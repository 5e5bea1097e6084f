import { nodeCrypto } from './node-crypto.js';
import { portableCrypto } from './portable-crypto.js';

export type DigestAlgorithm = 'MD5' | 'SHA1' | 'SHA224' | 'SHA256' | 'SHA384' | 'SHA512';

export interface CipherParameters {
  readonly mode: 'ECB' | 'CBC' | 'GCM';
  readonly key: Uint8Array;
  /** Empty for ECB. */
  readonly iv: Uint8Array;
  readonly aad: Uint8Array;
}

/** ECB and CBC take whole blocks and add no padding. GCM's tag follows the data, and a wrong one throws. */
export interface CryptoProvider {
  /** In lower-case hexadecimal. A string stands for its UTF-8 bytes. */
  digest(algorithm: DigestAlgorithm, data: Uint8Array | string): string;
  encrypt(data: Uint8Array, parameters: CipherParameters): Uint8Array;
  decrypt(data: Uint8Array, parameters: CipherParameters): Uint8Array;
}

let provider: CryptoProvider | undefined;

/** The fastest provider that the host has. */
export function cryptoProvider(): CryptoProvider {
  provider ??= nodeCrypto() ?? portableCrypto;
  return provider;
}
