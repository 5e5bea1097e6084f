import type { ColumnOrName } from '../column/arguments.js';
import type { ColumnOr, ColumnsOrNames, NeverNull, Nullable, NullIfNull } from '../typing/calls.js';
import { wrapper } from './wrapper.js';

/** Decrypts with AES. The mode is `GCM` (the default), `CBC` or `ECB`. */
export const aes_decrypt: NullIfNull<
  [input: ColumnOrName, key: ColumnOrName, mode?: ColumnOrName, padding?: ColumnOrName, aad?: ColumnOrName],
  Uint8Array
> = wrapper('aes_decrypt');

/** Encrypts with AES. The mode is `GCM` (the default), `CBC` or `ECB`. */
export const aes_encrypt: NullIfNull<
  [
    input: ColumnOrName,
    key: ColumnOrName,
    mode?: ColumnOrName,
    padding?: ColumnOrName,
    iv?: ColumnOrName,
    aad?: ColumnOrName,
  ],
  Uint8Array
> = wrapper('aes_encrypt');

/** `aes_decrypt` that gives null when it fails. */
export const try_aes_decrypt: Nullable<
  [input: ColumnOrName, key: ColumnOrName, mode?: ColumnOrName, padding?: ColumnOrName, aad?: ColumnOrName],
  Uint8Array
> = wrapper('try_aes_decrypt');

/** The CRC-32 checksum. */
export const crc32: NullIfNull<[value: ColumnOrName], number> = wrapper('crc32');

/** Spark's 32-bit Murmur3 hash of the values. */
export const hash: NeverNull<[...columns: ColumnsOrNames[]], number> = wrapper('hash', { rest: 0 });

/** The number of different values that a HyperLogLog sketch estimates. */
export const hll_sketch_estimate: NullIfNull<[sketch: ColumnOrName], number> = wrapper('hll_sketch_estimate');

/** The union of two HyperLogLog sketches. */
export const hll_union: NullIfNull<
  [left: ColumnOrName, right: ColumnOrName, allowDifferentLgConfigK?: ColumnOr<boolean>],
  Uint8Array
> = wrapper('hll_union');

/** The MD5 digest, in hexadecimal. */
export const md5: NullIfNull<[value: ColumnOrName], string> = wrapper('md5');

/** The SHA-1 digest, in hexadecimal. */
export const sha1: NullIfNull<[value: ColumnOrName], string> = wrapper('sha1');

/** The same as `sha1`. */
export const sha: typeof sha1 = wrapper('sha');

/** The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal. */
export const sha2: Nullable<[value: ColumnOrName, bits: ColumnOr<number>], string> = wrapper('sha2');

/** Spark's 64-bit xxHash of the values. */
export const xxhash64: NeverNull<[...columns: ColumnsOrNames[]], number | bigint> = wrapper('xxhash64', { rest: 0 });
