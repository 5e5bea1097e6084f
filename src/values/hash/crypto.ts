export type DigestAlgorithm = 'MD5' | 'SHA1' | 'SHA224' | 'SHA256' | 'SHA384' | 'SHA512';

export interface CipherParameters {
  readonly mode: 'ECB' | 'CBC' | 'GCM';
  readonly key: Uint8Array;
  /** Empty for ECB. */
  readonly iv: Uint8Array;
  readonly aad: Uint8Array;
}

/**
 * The import `#crypto` gives the provider for the host: Node's own, or one in plain JavaScript. ECB and CBC take whole
 * blocks and add no padding. GCM's tag follows the data, and a wrong one throws.
 */
export interface CryptoProvider {
  /** In lower-case hexadecimal. A string stands for its UTF-8 bytes. */
  digest(algorithm: DigestAlgorithm, data: Uint8Array | string): string;
  encrypt(data: Uint8Array, parameters: CipherParameters): Uint8Array;
  decrypt(data: Uint8Array, parameters: CipherParameters): Uint8Array;
}
