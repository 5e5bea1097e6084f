import test from 'ava';
import { rejectsWith, spark, withWarnings } from './support.js';

const latin = text => Buffer.from(text, 'latin1');

async function read(bytes, given) {
  const { result, options } = await withWarnings(onWarning => spark.read.text(bytes, { ...given, onWarning }));
  return [result.toColumns().value.join('\n'), ...options];
}

/** The bytes of a text in an encoding of one byte to a character. */
function encoded(text, encoding) {
  const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const table = new TextDecoder(encoding).decode(all, { stream: true });
  return Uint8Array.from(text, character => table.indexOf(character));
}

const GUESSES = [
  ['windows-1250', 'Łomża;1\nToruń;2\nŚwidnica;3'],
  ['windows-1251', 'Казань;Омск'],
  ['windows-1253', 'Πάτρα;Λάρισα'],
  ['windows-1254', 'Balıkesir;1\nTekirdağ;2\nKırşehir;3'],
  ['macintosh', 'Crème brûlée,Genève'],
  ...['José,Muñoz', 'Città del Vaticano', '£12 – “net”', 'µg/m³', 'Guðrún', 'é', 'Bouvetøen'].map(text => [
    'windows-1252',
    text,
  ]),
];

for (const [encoding, text] of GUESSES) {
  test(`guesses ${encoding} for ${JSON.stringify(text)}, and says so`, async t => {
    t.deepEqual(await read(encoded(text, encoding)), [text, 'encoding']);
    t.deepEqual(await read(encoded(text, encoding), { encoding }), [text]);
  });
}

test('guesses an encoding of several bytes to a character', async t => {
  t.deepEqual(await read(Buffer.from('96bc914f2c93738e730a936392862c938c8b9e', 'hex')), [
    '名前,都市\n田中,東京',
    'encoding',
  ]);
});

test('reads the ISO character sets as Java does, and not as the code pages that extend them', async t => {
  t.deepEqual(await read(latin('\x80\x9f\xe9'), { encoding: 'ISO-8859-1' }), ['\x80\x9fé']);
  t.deepEqual(await read(latin('\x80\xfe'), { encoding: 'ISO-8859-9' }), ['\x80ş']);
  t.deepEqual(await read(latin('\x80\xa1'), { encoding: 'TIS-620' }), ['\x80ก']);
  t.deepEqual(await read(latin('a\xe9'), { encoding: 'US-ASCII' }), ['a\ufffd', 'encoding']);
});

test('keeps both parts of a file that is UTF-8 in part', async t => {
  t.deepEqual(await read(Buffer.concat([Buffer.from('Łódź\n'), latin('Café')])), ['Łódź\nCafé', 'encoding']);
});

test('names a compression that it cannot read', async t => {
  await rejectsWith(t, 'FAILED_READ_FILE.NOT_TEXT', read(latin('\xfd7zXZ\0\0\x04')), /xz/);
  await rejectsWith(t, 'FAILED_READ_FILE.NOT_TEXT', read(latin('BZh11AY&SY')), /bzip2/);
});
