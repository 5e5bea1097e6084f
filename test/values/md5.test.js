import { hash } from 'node:crypto';
import test from 'ava';
import fc from 'fast-check';
import { md5 } from '../../dist/values/hash/md5.js';
import { checkProperty } from '../support/random-tables.js';

test('the MD5 of any text or bytes equals the native one', t => {
  const texts = ['binary-ascii', 'binary'].map(unit => fc.string({ unit, maxLength: 200, size: 'max' }));
  checkProperty(600, fc.oneof(...texts, fc.uint8Array({ maxLength: 5000, size: 'max' })), data => {
    t.is(md5(data), hash('md5', data));
  });
});

test('every length around the edge of a block is padded rightly', t => {
  for (let length = 130; length >= 0; length--)
    t.is(md5('é'.padEnd(length, 'x')), hash('md5', 'é'.padEnd(length, 'x')));
});

test('an invalid byte that text was decoded from is digested as it was', t => {
  t.is(md5('a\udcff'), hash('md5', new Uint8Array([0x61, 0xff])));
});
