import { notImplemented } from '../../../errors/index.js';

// Each class here is written as it stands between brackets under JavaScript's `v` flag.

const UNICODE_WORD = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}';
const UNICODE_GRAPH = '[^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}]';
const ANY_CASE = '\\p{Lowercase}\\p{Uppercase}\\p{Lt}';

/** The POSIX classes: in ASCII, and under the flag U. */
const POSIX: Readonly<Record<string, readonly [ascii: string, unicode: string]>> = {
  Lower: ['a-z', '\\p{Lowercase}'],
  Upper: ['A-Z', '\\p{Uppercase}'],
  ASCII: ['\\x00-\\x7f', '\\x00-\\x7f'],
  Alpha: ['a-zA-Z', '\\p{Alphabetic}'],
  Digit: ['0-9', '\\p{Nd}'],
  Alnum: ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}'],
  Punct: ['\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e', '\\p{P}'],
  Graph: ['\\x21-\\x7e', UNICODE_GRAPH],
  Print: ['\\x20-\\x7e', `${UNICODE_GRAPH}\\p{Zs}`],
  Blank: [' \\t', '\\p{Zs}\\t'],
  Cntrl: ['\\x00-\\x1f\\x7f', '\\p{Cc}'],
  XDigit: ['0-9a-fA-F', '\\p{Nd}\\p{Hex_Digit}'],
  Space: [' \\t-\\r', '\\p{White_Space}'],
};

const JAVA: Readonly<Record<string, string>> = {
  javaLowerCase: '\\p{Lowercase}',
  javaUpperCase: '\\p{Uppercase}',
  javaTitleCase: '\\p{Lt}',
  javaAlphabetic: '\\p{Alphabetic}',
  javaIdeographic: '\\p{Ideographic}',
  javaDigit: '\\p{Nd}',
  javaDefined: '\\p{Assigned}',
  javaLetter: '\\p{L}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  javaSpaceChar: '\\p{Z}',
  javaWhitespace: '[\\p{Z}--[\\xa0\\u2007\\u202f]]\\t-\\r\\x1c-\\x1f',
  javaISOControl: '\\p{Cc}',
  javaMirrored: '\\p{Bidi_Mirrored}',
  LD: '\\p{L}\\p{Nd}',
  L1: '\\x00-\\xff',
  all: '\\s\\S',
};

/** The properties after `Is` that JavaScript spells differently, in upper case without underscores. */
const BINARY: Readonly<Record<string, string>> = {
  DIGIT: '\\p{Nd}',
  TITLECASE: '\\p{Lt}',
  WHITESPACE: '\\p{White_Space}',
  HEXDIGIT: POSIX.XDigit[1],
  WORD: UNICODE_WORD,
};

/** JavaScript knows no Unicode blocks, so these are the common ones. */
const BLOCKS = `BASICLATIN 0 7f,LATIN1SUPPLEMENT 80 ff,LATINEXTENDEDA 100 17f,LATINEXTENDEDB 180 24f,
COMBININGDIACRITICALMARKS 300 36f,GREEK 370 3ff,GREEKANDCOPTIC 370 3ff,CYRILLIC 400 4ff,ARMENIAN 530 58f,HEBREW 590 5ff,
ARABIC 600 6ff,DEVANAGARI 900 97f,THAI e00 e7f,GENERALPUNCTUATION 2000 206f,CURRENCYSYMBOLS 20a0 20cf,
CJKSYMBOLSANDPUNCTUATION 3000 303f,HIRAGANA 3040 309f,KATAKANA 30a0 30ff,CJKUNIFIEDIDEOGRAPHS 4e00 9fff,
HANGULSYLLABLES ac00 d7af,HALFWIDTHANDFULLWIDTHFORMS ff00 ffef,EMOTICONS 1f600 1f64f`;

const lookUp = <Entry>(table: Readonly<Record<string, Entry>>, name: string): Entry | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;

const squeezed = (name: string): string => name.toUpperCase().replace(/[\s_-]/g, '');
const capitalised = (name: string): string =>
  name.toLowerCase().replace(/(?<![a-z])[a-z]/g, first => first.toUpperCase());

/** The class of `\d`, `\s`, `\w`, `\h` or `\v`. */
export function shorthandClass(letter: string, unicode: boolean): string | undefined {
  if (letter === 'd' || letter === 's') return POSIX[letter === 'd' ? 'Digit' : 'Space'][Number(unicode)];
  if (letter === 'w') return unicode ? UNICODE_WORD : '\\w';
  if (letter === 'h') return '\\p{Zs}\\t\\u180e';
  return letter === 'v' ? '\\n-\\r\\x85\\u2028\\u2029' : undefined;
}

function ifKnown(property: string): string | undefined {
  try {
    return /^[\w=]+$/.test(property) ? new RegExp(`\\p{${property}}`, 'u').source : undefined;
  } catch {
    return undefined;
  }
}

function block(name: string): string {
  const entry = BLOCKS.split(/,\s*/).find(text => text.startsWith(`${squeezed(name)} `));
  if (!entry) throw notImplemented(`the Unicode block '${name}' in a regular expression`);
  return entry.replace(/\w+ (\w+) (\w+)/, '\\u{$1}-\\u{$2}');
}

function exactProperty(name: string, unicode: boolean): string | undefined {
  const category = (text: string): string | undefined =>
    text.length <= 2 ? ifKnown(`gc=${text}`) : lookUp(JAVA, text);
  const [key, value] = name.split('=');
  if (value !== undefined) {
    if (/^(sc|script)$/i.test(key)) return ifKnown(`sc=${capitalised(value)}`);
    if (/^(blk|block)$/i.test(key)) return block(value);
    return /^(gc|general_category)$/i.test(key) ? category(value) : undefined;
  }
  if (name.startsWith('In')) return block(name.slice(2));
  if (!name.startsWith('Is')) return lookUp(POSIX, name)?.[Number(unicode)] ?? lookUp(JAVA, name) ?? category(name);
  const rest = name.slice(2);
  const spelt = capitalised(rest);
  const named = lookUp(BINARY, squeezed(rest)) ?? lookUp(POSIX, rest)?.[1] ?? category(rest);
  return named ?? ifKnown(spelt) ?? ifKnown(`sc=${spelt}`);
}

/** The class of `\p{name}`, or `undefined` for a name that Java does not know. */
export function propertyClass(name: string, unicode: boolean, ignoresCase: boolean): string | undefined {
  const exact = exactProperty(name, unicode);
  if (!ignoresCase || exact === undefined) return exact;
  if (exact === 'a-z' || exact === 'A-Z') return 'a-zA-Z';
  return /^\\p\{(Lowercase|Uppercase|(gc=)?L[lut])\}$/.test(exact) ? ANY_CASE : exact;
}

/** A code point, in a form that means only itself inside and outside brackets. */
function literalPoint(point: number): string {
  const char = String.fromCodePoint(point);
  return /[a-zA-Z]/.test(char) ? char : `\\u{${point.toString(16)}}`;
}

const LAST_CASED_POINT = 0x1e943;

/** The code points in a range, with those that differ from them only in case. */
export function rangeClass(first: number, last: number, ignoreCase: 'no' | 'ascii' | 'unicode'): string {
  let text = first === last ? literalPoint(first) : `${literalPoint(first)}-${literalPoint(last)}`;
  const lastCased = Math.min(last, { no: -1, ascii: 0x7f, unicode: LAST_CASED_POINT }[ignoreCase]);
  for (let point = first; point <= lastCased; point++) {
    const char = String.fromCodePoint(point);
    const upper = char.toUpperCase();
    for (const other of [upper, char.toLowerCase(), upper.toLowerCase(), upper === 'Σ' ? 'ς' : char]) {
      const code = other.codePointAt(0)!;
      if (other.length === char.length && (code < first || code > last)) text += literalPoint(code);
    }
  }
  return text;
}
