import { hash } from 'node:crypto';
import test from 'ava';
import fc from 'fast-check';
import { shortMd5 } from '../../dist/values/hash/short-md5.js';
import { checkProperty } from '../support/random-tables.js';

test('the MD5 of short ASCII text equals the native one', t => {
  checkProperty(500, fc.string({ unit: 'binary-ascii', maxLength: 55, size: 'max' }), text => {
    t.is(shortMd5(text), hash('md5', text));
  });
});

test('longer text, other characters and bytes are left to the native digest', t => {
  t.deepEqual(['a'.repeat(56), 'é', 'aébc', 'ab耀d', 'abc\u0100e', new Uint8Array(1)].filter(shortMd5), []);
});
