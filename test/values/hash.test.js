import test from 'ava';
import fc from 'fast-check';
import h64 from 'xxhashjs/lib/xxhash64.js';
import { murmur3Bytes, murmur3Text } from '../../dist/values/hash/murmur3.js';
import { cryptoProvider as nodeCrypto } from '../../dist/values/hash/node-crypto.js';
import { cryptoProvider as portableCrypto } from '../../dist/values/hash/portable-crypto.js';
import { xxhash64Bytes } from '../../dist/values/hash/xxhash64.js';
import { toLong } from '../../dist/values/long.js';
import { decodeUtf8, encodeUtf8, utf8Length } from '../../dist/values/text/utf8.js';

const SEEDED = { seed: 1, numRuns: 300 };
const bytes = fc.uint8Array({ maxLength: 200, size: 'max' });
const bytesOf = length => fc.uint8Array({ minLength: length, maxLength: length });

function referenceXxhash64(data, seed) {
  const digest = h64(new Uint8Array(data).buffer, BigInt.asUintN(64, BigInt(seed)).toString());
  return toLong(BigInt.asIntN(64, BigInt(`0x${digest.toString(16)}`)));
}

test('xxhash64 agrees with xxhashjs, on short and long values', t => {
  const long = Uint8Array.from({ length: 70_001 }, (_, at) => at * 31);
  t.is(xxhash64Bytes(long, 42), referenceXxhash64(long, 42));
  const seeds = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(toLong);
  fc.assert(
    fc.property(bytes, seeds, (data, seed) => t.is(xxhash64Bytes(data, seed), referenceXxhash64(data, seed))),
    SEEDED,
  );
});

test('Murmur3 of a string is that of its bytes', t => {
  const texts = fc.oneof(fc.string(), fc.string({ unit: 'binary' }));
  fc.assert(
    fc.property(texts, text => t.is(murmur3Text(text, 42), murmur3Bytes(encodeUtf8(text), 42))),
    SEEDED,
  );
});

test('any bytes survive as a string', t => {
  const property = fc.property(bytes, data => {
    t.deepEqual(encodeUtf8(decodeUtf8(data)), data);
    t.is(utf8Length(decodeUtf8(data)), data.length);
  });
  fc.assert(property, SEEDED);
});

test("the portable digests agree with Node's", t => {
  const algorithms = fc.constantFrom('MD5', 'SHA1', 'SHA224', 'SHA256', 'SHA384', 'SHA512');
  const property = fc.property(algorithms, fc.oneof(bytes, bytes.map(decodeUtf8)), (algorithm, data) =>
    t.is(portableCrypto.digest(algorithm, data), nodeCrypto.digest(algorithm, data)),
  );
  fc.assert(property, SEEDED);
});

for (const [mode, ivLength] of [
  ['ECB', 0],
  ['CBC', 16],
  ['GCM', 12],
]) {
  test(`portable AES agrees with Node's in ${mode}`, t => {
    const parameters = fc.record({
      mode: fc.constant(mode),
      key: fc.oneof(...[16, 24, 32].map(bytesOf)),
      iv: bytesOf(ivLength),
      aad: bytes,
    });
    const property = fc.property(bytesOf(48), parameters, (data, cipher) => {
      const encrypted = nodeCrypto.encrypt(data, cipher);
      t.deepEqual(portableCrypto.encrypt(data, cipher), encrypted);
      t.deepEqual(portableCrypto.decrypt(encrypted, cipher), data);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
}
