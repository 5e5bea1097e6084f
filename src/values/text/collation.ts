import { AnalysisError } from '../../errors/index.js';
import { compareStrings } from '../ordering.js';
import { type CollationName, parseCollationName } from './collation-name.js';
import { icuKeyOf } from './icu-key.js';
import { makeValidUtf8 } from './utf8.js';

/** A way to compare strings. */
export interface Collation extends CollationName {
  compare(a: string, b: string): number;
  /** The same for two strings exactly when they compare as equal. */
  key(text: string): string;
}

type Rules = Pick<Collation, 'compare' | 'key'>;

/** The collation of a string that was made from strings whose collations conflict. */
export const INDETERMINATE = 'null';

const known = new Map<string, Collation>();

/** The collation of that name, in any case and with any order of modifiers. Throws for an unknown one. */
export function collationOf(name: string): Collation {
  let collation = known.get(name);
  if (!collation) {
    if (name === INDETERMINATE) {
      throw new AnalysisError(
        'INDETERMINATE_COLLATION',
        'The strings have different collations. Choose one with COLLATE.',
      );
    }
    const parsed = parseCollationName(name);
    const rules = rulesOf(parsed);
    collation = known.get(parsed.name) ?? { ...parsed, ...(parsed.trims ? ignoringTrailingSpaces(rules) : rules) };
    known.set(parsed.name, collation);
  }
  return collation;
}

/** Lower case with no regard to context, as UTF8_LCASE compares: a final sigma is like any other. */
export function foldCase(text: string): string {
  const lower = makeValidUtf8(text).toLowerCase();
  return lower.includes('ς') ? lower.replaceAll('ς', 'σ') : lower;
}

export function trimTrailingSpaces(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 0x20) end--;
  return text.slice(0, end);
}

function rulesOf({ family, locale, ignoresCase, ignoresAccents }: CollationName): Rules {
  if (family === 'binary') return { compare: compareStrings, key: text => text };
  if (family === 'lcase') return { compare: (a, b) => compareStrings(foldCase(a), foldCase(b)), key: foldCase };
  const sensitivity = ignoresCase ? (ignoresAccents ? 'base' : 'accent') : ignoresAccents ? 'case' : 'variant';
  // English has no rules of its own, so it stands in for a language that the host lacks; the host's own never does.
  const collator = new Intl.Collator([locale, 'en'], { sensitivity });
  const compare = (a: string, b: string): number => collator.compare(makeValidUtf8(a), makeValidUtf8(b));
  const key = icuKeyOf(compare);
  return { compare, key: text => key(makeValidUtf8(text)) };
}

function ignoringTrailingSpaces({ compare, key }: Rules): Rules {
  return {
    compare: (a, b) => compare(trimTrailingSpaces(a), trimTrailingSpaces(b)),
    key: text => key(trimTrailingSpaces(text)),
  };
}
