import { cryptoProvider } from '#crypto';
import type { Expr } from '../../plan/expr.js';
import { containsType, type DataType } from '../../types/index.js';
import { nullOnError } from '../../values/cast/conversion.js';
import { aesDecrypt, aesEncrypt } from '../../values/hash/aes.js';
import { crc32 } from '../../values/hash/crc32.js';
import type { DigestAlgorithm } from '../../values/hash/crypto.js';
import { type Hasher, murmur3Of, xxhash64Of } from '../../values/hash/spark-hash.js';
import type { Long, Value } from '../../values/value.js';
import { type BoundScalar, type CallSite, type FunctionDefinition, scalar } from '../definition.js';

const SEED = 42;

function bindHash<Hash extends Long>(call: CallSite, hasherOf: (type: DataType) => Hasher<Hash>): BoundScalar {
  for (const kind of ['map', 'variant']) {
    if (call.types.some(type => containsType(type, inner => inner.kind === kind))) {
      throw call.mismatch(
        `HASH_${kind.toUpperCase()}_TYPE`,
        `a ${kind} cannot be hashed, since equal ones may differ inside`,
      );
    }
  }
  const hashers = call.types.map(hasherOf);
  const [first] = hashers;
  if (hashers.length === 1) return { run: (value: Value) => first(value, SEED as Hash) };
  return {
    run: (...values: Value[]) => {
      let hash = SEED as Hash;
      for (let i = 0; i < values.length; i++) hash = hashers[i](values[i], hash);
      return hash;
    },
  };
}

function digest(names: string[], algorithm: DigestAlgorithm, summary: string): FunctionDefinition {
  return scalar({
    names,
    signature: 'expr: binary -> string',
    summary,
    neverFails: true,
    bind: call => ({
      args: [uncast(call)],
      run: (data: Uint8Array | string) => cryptoProvider.digest(algorithm, data),
    }),
  });
}

/** A string is digested as it is, which spares a cast that would copy its bytes. */
function uncast({ args: [data] }: CallSite): Expr {
  return data.kind === 'call' && data.name === 'cast' && data.args[0].type.kind === 'string' ? data.args[0] : data;
}

const SHA2 = new Map<number, DigestAlgorithm>([
  [0, 'SHA256'],
  [224, 'SHA224'],
  [256, 'SHA256'],
  [384, 'SHA384'],
  [512, 'SHA512'],
]);

const CIPHER_PARAMETERS = "expr: binary, key: binary, mode?: string = 'GCM', padding?: string = 'DEFAULT'";
const DECRYPT_SIGNATURE = `${CIPHER_PARAMETERS}, aad?: binary = '' -> binary`;

export const hashes: readonly FunctionDefinition[] = [
  scalar({
    names: ['hash'],
    signature: 'expr: any, ...exprs: any -> int',
    summary: 'The 32-bit Murmur3 hash of the arguments.',
    nullable: false,
    acceptsNull: true,
    neverFails: true,
    bind: call => bindHash(call, murmur3Of),
  }),
  scalar({
    names: ['xxhash64'],
    signature: 'expr: any, ...exprs: any -> bigint',
    summary: 'The 64-bit xxHash of the arguments.',
    nullable: false,
    acceptsNull: true,
    neverFails: true,
    bind: call => bindHash(call, xxhash64Of),
  }),
  scalar({
    names: ['crc32'],
    signature: 'expr: binary -> bigint',
    summary: 'The CRC-32 checksum of the bytes.',
    neverFails: true,
    run: crc32,
  }),
  digest(['md5'], 'MD5', 'The MD5 digest in hexadecimal.'),
  digest(['sha1', 'sha'], 'SHA1', 'The SHA-1 digest in hexadecimal.'),
  scalar({
    names: ['sha2'],
    signature: 'expr: binary, bitLength: int -> string',
    summary:
      'The SHA-2 digest of 224, 256, 384 or 512 bits in hexadecimal. 0 means 256, and another length gives null.',
    nullable: true,
    neverFails: true,
    bind: call => ({
      args: [uncast(call), call.args[1]],
      run: (data: Uint8Array | string, bits: number) =>
        SHA2.has(bits) ? cryptoProvider.digest(SHA2.get(bits)!, data) : null,
    }),
  }),
  scalar({
    names: ['aes_encrypt'],
    signature: `${CIPHER_PARAMETERS}, iv?: binary = '', aad?: binary = '' -> binary`,
    summary:
      'The bytes encrypted with AES in GCM, CBC or ECB mode, after the initialization vector, which is random by default.',
    nullable: true,
    run: aesEncrypt,
  }),
  scalar({
    names: ['aes_decrypt'],
    signature: DECRYPT_SIGNATURE,
    summary: 'The bytes that aes_encrypt was given.',
    nullable: true,
    run: aesDecrypt,
  }),
  scalar({
    names: ['try_aes_decrypt'],
    signature: DECRYPT_SIGNATURE,
    summary: 'As aes_decrypt, with null for bytes that cannot be decrypted.',
    nullable: true,
    neverFails: true,
    run: nullOnError(aesDecrypt),
  }),
];
