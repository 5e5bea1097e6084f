import { deflateSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { snappyUncompress } from 'hyparquet/src/snappy.js';
import XXH from 'xxhashjs';
import { plainSnappy, plainUnsnappy, snappy, unsnappy } from '../../dist/io/codecs/snappy.js';
import { zstdCompressor, zstdExpander } from '../../dist/io/codecs/zstd.js';
import { ZstdChecksum } from '../../dist/io/codecs/zstd-checksum.js';
import { rejectsWith, scratch, spark } from './support.js';

const repeated = fc.tuple(fc.uint8Array({ maxLength: 90, size: 'max' }), fc.constantFrom(1, 1, 2, 9, 900));
const content = fc
  .array(repeated, { maxLength: 8 })
  .map(runs => new Uint8Array(Buffer.concat(runs.flatMap(([run, times]) => Array(times).fill(run)))));
const same = (a, b) => Buffer.compare(a, b) === 0;

test("both Snappy compressors are undone by both expanders, and by hyparquet's", t => {
  const property = fc.property(content, bytes =>
    [snappy(bytes), plainSnappy(bytes)].every(packed => {
      const theirs = new Uint8Array(bytes.length);
      if (bytes.length > 0) snappyUncompress(packed, theirs);
      return [theirs, unsnappy(packed, bytes.length), plainUnsnappy(packed, bytes.length)].every(each =>
        same(each, bytes),
      );
    }),
  );
  t.notThrows(() => fc.assert(property, { seed: 3, numRuns: 200 }));
});

test('both Snappy expanders make the same of damaged data', t => {
  const property = fc.property(content, fc.nat(), fc.nat(255), (bytes, place, byte) => {
    const packed = snappy(bytes);
    packed[3 + (place % packed.length)] = byte;
    const [quick, plain] = [unsnappy, plainUnsnappy].map(expand => {
      try {
        return expand(packed, bytes.length);
      } catch (error) {
        return Buffer.from(error.message);
      }
    });
    return same(quick, plain);
  });
  t.notThrows(() => fc.assert(property, { seed: 3, numRuns: 300 }));
});

test("zstd's checksum is XXH64, however the bytes are cut", t => {
  const property = fc.property(fc.array(fc.uint8Array({ maxLength: 70, size: 'max' })), pieces => {
    const { value } = pieces.reduce((sum, piece) => sum.add(piece), new ZstdChecksum());
    return value === XXH.h64(Buffer.concat(pieces), 0).toNumber() >>> 0;
  });
  t.notThrows(() => fc.assert(property, { seed: 3 }));
});

test('a flipped bit in zstd data is an error', async t => {
  const bytes = Buffer.from(await spark.range(100, 101).write.format('csv').toBytes({ compression: 'zstd' }));
  t.deepEqual((await spark.read.csv(bytes)).collectText(), [['100']]);
  bytes[bytes.indexOf('100')] ^= 8;
  await rejectsWith(t, 'FAILED_READ_FILE.NO_HINT', spark.read.csv(bytes), /checksum/);
  const frame = (await zstdCompressor())(Buffer.from('abc'));
  for (const expand of [await zstdExpander(true), await zstdExpander(false)]) {
    t.true(same(expand(frame, 3), Buffer.from('abc')));
    t.throws(() => expand(frame.with(-5, 0), 3), { message: /checksum/ });
  }
});

test('reads every stream of a .deflate file', async t => {
  const streams = ['1\n', '2\n'.repeat(300_000), '3\n'].map(text => deflateSync(text));
  const path = scratch(t, {
    'a.csv.deflate': Buffer.concat(streams),
    'b.csv.deflate': Buffer.concat([streams[0], Buffer.from('??')]),
  });
  t.is((await spark.read.csv(path('a.csv.deflate'))).count(), 300_002);
  await rejectsWith(t, 'FAILED_READ_FILE.NO_HINT', spark.read.csv(path('b.csv.deflate')));
});
