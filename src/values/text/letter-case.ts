import type { Collation } from './collation.js';
import { makeValidUtf8 } from './utf8.js';

/** The language whose rules of case apply. */
const languageOf = ({ locale }: Collation): string | undefined => (locale === 'und' ? undefined : locale);

/** Spark ignores the language for text that is all ASCII, so a Turkish `i` alone becomes `I`. */
const NOT_ASCII = /[\u0080-\uffff]/;

export function upperCaseOf(collation: Collation): (text: string) => string {
  const language = languageOf(collation);
  return text =>
    language && NOT_ASCII.test(text)
      ? makeValidUtf8(text).toLocaleUpperCase(language)
      : makeValidUtf8(text).toUpperCase();
}

export function lowerCaseOf(collation: Collation): (text: string) => string {
  const language = languageOf(collation);
  return text =>
    language && NOT_ASCII.test(text)
      ? makeValidUtf8(text).toLocaleLowerCase(language)
      : makeValidUtf8(text).toLowerCase();
}

/** The digraphs, each of which has a title case between its capital and its small letter. */
const DIGRAPHS = 'ǄǅǆǇǈǉǊǋǌǱǲǳ';
const GEORGIAN = /[\u10d0-\u10ff]/;

/** Under a binary collation a word starts after a space. Under the others, Unicode's word boundaries decide. */
export function titleCaseOf(collation: Collation): (text: string) => string {
  const [upper, lower] = [upperCaseOf(collation), lowerCaseOf(collation)];
  const titleLetter = (letter: string): string => {
    const digraph = DIGRAPHS.indexOf(letter);
    if (digraph >= 0) return DIGRAPHS[digraph - (digraph % 3) + 1];
    const capital = GEORGIAN.test(letter) ? letter : upper(letter);
    return capital.length === letter.length ? capital : capital.replace(/(?<=\p{Lu}).+/u, lower);
  };
  const titleWord = (word: string): string => {
    if (word === '') return word;
    const first = String.fromCodePoint(word.codePointAt(0)!);
    return titleLetter(first) + lower(word).slice(lower(first).length);
  };
  if (collation.family === 'binary') return text => text.split(' ').map(titleWord).join(' ');
  const segmenter = new Intl.Segmenter(languageOf(collation) ?? 'en', { granularity: 'word' });
  return text =>
    Array.from(segmenter.segment(text), ({ segment }) => segment.replace(/[\p{L}\p{N}\p{S}].*/su, titleWord)).join('');
}
