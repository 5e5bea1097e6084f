import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';
import { decoderOf } from './decoders.js';

/** The encodings that the detector may choose, by its names, with those of the runtime's decoders. */
const CANDIDATES = new Map([
  ...[0, 1, 2, 3, 4, 5, 6, 7].map(last => [`windows-125${last}`, `windows-125${last}`] as const),
  ...['iso-8859-2', 'iso-8859-5', 'iso-8859-7', 'koi8-r', 'koi8-u', 'ibm866', 'gb18030', 'big5', 'euc-jp'].map(
    name => [name, name] as const,
  ),
  ['macroman', 'macintosh'],
  ['maccyrillic', 'x-mac-cyrillic'],
  ['cp874', 'windows-874'],
  ['cp932', 'shift_jis'],
  ['cp949', 'euc-kr'],
]);

export const WESTERN = 'windows-1252';
/** On Western words, another encoding often scores twice as well by chance, and more where they differ in one letter. */
const CLEAR_LEAD = 2.4;
const SAMPLE_BYTES = 2 ** 12;

/** Western text has few accented letters in a row, no signs inside words, and none of the bytes that have no meaning. */
const NOT_WESTERN = /\P{ASCII}{4}|[\x81\x8d\x8f\x90\x9d]|\p{L}[¡-¬¯-³¶¸¹¼-¿ˆ˜‚„†‡‰‹›¢]\p{Ll}|\p{Ll}[ŠŽŸ]/u;
/** The Turkish letters of windows-1254 read as Icelandic ones, which seldom come without Icelandic's vowels. */
const TURKISH = /^[^áéíóúæ]*[þðý][^áéíóúæ]*$/i;

/** The cells that are not ASCII. The numbers and codes around them would only dilute the evidence. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const sample: number[] = [];
  const endsCell = (byte: number): boolean => byte < 0x20 || byte === 0x22 || byte === 0x2c || byte === 0x3b;
  for (let at = 0; at < bytes.length && sample.length < SAMPLE_BYTES; at++) {
    if (bytes[at] < 0x80) continue;
    const found = at;
    while (at > 0 && found - at < 40 && !endsCell(bytes[at - 1])) at--;
    for (; at < bytes.length && !endsCell(bytes[at]) && sample.length < SAMPLE_BYTES * 2; at++) sample.push(bytes[at]);
    sample.push(0x0a);
  }
  return Uint8Array.from(sample);
}

/** The likeliest encoding of bytes that are not UTF-8. */
export async function legacyEncodingOf(bytes: Uint8Array): Promise<string> {
  const { detectAll } = await import('jschardet');
  const sample = sampleOf(bytes);
  const scores = detectAll(sample, { minimumThreshold: 0, detectEncodings: [...CANDIDATES.keys()] }).flatMap(
    ({ encoding, confidence }) => {
      const name = CANDIDATES.get(encoding?.toLowerCase() ?? '');
      return name ? [{ name, confidence }] : [];
    },
  );
  const [best] = scores;
  if (!best) return WESTERN;
  const western = decoderOf(WESTERN, false)(sample);
  const letters = new Set(western);
  const unlike = [...new Set(decoderOf(best.name, false)(sample))].filter(letter => !letters.has(letter)).length;
  const lead = best.confidence / (scores.find(({ name }) => name === WESTERN)?.confidence ?? 1);
  if (unlike > 0 && ((unlike > 1 && lead > CLEAR_LEAD) || NOT_WESTERN.test(western))) return best.name;
  return best.name === 'windows-1254' && TURKISH.test(western) ? best.name : WESTERN;
}

const STRAY_BYTES = /[\udc80-\udcff]+/gu;

/** Whether bytes that are not all UTF-8 are so in the main. Other encodings seldom make whole words of it by chance. */
export function isMostlyUtf8(bytes: Uint8Array): boolean {
  const runs = decodeUtf8(bytes).match(/\P{ASCII}+/gu) ?? [];
  return runs.filter(run => run.isWellFormed()).length * 2 >= runs.length;
}

/** UTF-8 in which each stray byte is taken for a Western character, as when two exports were joined. */
export function mendedUtf8(bytes: Uint8Array): Uint8Array {
  const decode = decoderOf(WESTERN, false);
  return encodeUtf8(decodeUtf8(bytes).replace(STRAY_BYTES, strays => decode(encodeUtf8(strays))));
}
