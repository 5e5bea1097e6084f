const CLOSERS = `\\p{Pe}\\p{Pf}"'`;
const SPACES = '\\t\\n\\f\\r\\u2028\\p{Zs}';

/** A full stop ends a sentence only before a space and something that is neither a small letter nor a digit. */
const SENTENCE_END = `[!?\\u3002\\uff01\\uff1f][!?.\\u3002\\uff01\\uff1f\\uff0e${CLOSERS}]*[${SPACES}]*|\\u2029|\\u0964[${SPACES}]*|(?<![.\\uff0e])[.\\uff0e][.\\uff0e${CLOSERS}]*[${SPACES}]+(?=[^\\p{Ll}\\p{N}!?.${SPACES}])`;

const SCRIPT_RUNS = ['\\p{sc=Han}', '\\p{sc=Katakana}\\u30fc', '\\p{sc=Hiragana}\\u30fc'];
const LETTERS = `[[\\p{L}\\p{M}]--[${SCRIPT_RUNS.join('')}]]+`;
const WORD = `${LETTERS}(?:[\\p{Pd}\\p{Pc}\\xad\\u2027"'.]${LETTERS})*`;
const NUMBER = `\\p{N}+(?:["',.\\u066b]\\p{N}+)*`;
const MIXED = `(?:${WORD}|${NUMBER}[%&\\xa2\\u2030]?)`;

let patterns: { end: RegExp; token: RegExp } | undefined;

/** The words of each sentence, found by the rules of Java's break iterators. Punctuation is left out. */
export function sentencesOf(text: string): string[][] {
  patterns ??= {
    end: new RegExp(SENTENCE_END, 'gv'),
    token: new RegExp(`(?:[\\p{Sc}#.](?=\\p{N}))?${MIXED}+|[${SCRIPT_RUNS.join(']+|[')}]+`, 'gv'),
  };
  const { end, token } = patterns;
  const starts = [0, ...Array.from(text.matchAll(end), match => match.index + match[0].length)];
  return starts
    .filter(start => start < text.length)
    .map((start, index) => text.slice(start, starts[index + 1]).match(token) ?? [])
    .map(tokens => tokens.filter(word => /^[\p{L}\p{Nd}]/u.test(word)));
}
