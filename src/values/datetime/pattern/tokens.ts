import { SparkError } from '../../../errors/index.js';
import { checkNesting } from '../../../errors/limits.js';

/** A run of one pattern letter. */
export interface Field {
  readonly kind: 'field';
  readonly letter: string;
  readonly count: number;
}

export type Token =
  Field | { readonly kind: 'text'; readonly text: string } | { readonly kind: 'optional'; readonly tokens: Token[] };

/** The longest run of each letter. */
const MOST: Readonly<Record<string, number>> = Object.fromEntries(
  Object.entries({ aF: 1, dhHkKmsV: 2, D: 3, GMLQqEzvO: 4, ZXx: 5, y: 6, S: 9, g: 19 }).flatMap(([letters, most]) =>
    [...letters].map(letter => [letter, most]),
  ),
);

const PIECE = /([a-zA-Z])\1*|'((?:[^']|'')*)'(?!')|./gs;
const QUOTED = /'[^']*'/g;

/** Whether `SimpleDateFormat`, which Spark 2 used, takes the pattern. */
function wasValidInSpark2(pattern: string): boolean {
  return !/'|XXXX|(?![GyMdkHmsSEDFwWahKzZYuXL])[a-zA-Z]/.test(pattern.replace(QUOTED, ' '));
}

function invalidPattern(pattern: string, errorClass: string, reason: string): SparkError {
  return new SparkError(
    wasValidInSpark2(pattern) ? 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION' : errorClass,
    `'${pattern}' is not a datetime pattern: ${reason}.`,
  );
}

/** What Java allows and Spark does not. */
function checkLetters(pattern: string, forParsing: boolean): void {
  const letters = pattern.replace(QUOTED, ' ');
  const weekly = /[YWwuec]/.exec(letters)?.[0];
  if (weekly) {
    const reason = `the week-based letter ${weekly} is not supported; use the function extract`;
    throw invalidPattern(pattern, 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN', reason);
  }
  const illegal = (forParsing ? /[ABnNpEFqQ]/ : /[ABnNp]/).exec(letters)?.[0];
  if (illegal)
    throw invalidPattern(pattern, 'INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER', `${illegal} is not allowed here`);
  const long = /([GMLEQq])\1{4}|y{7}/.exec(letters)?.[0];
  if (long) throw invalidPattern(pattern, 'INVALID_DATETIME_PATTERN.LENGTH', `${long} is too long`);
}

function isValidField(letter: string, count: number): boolean {
  if (letter === 'V') return count === 2;
  return letter === 'O' || letter === 'v' ? count === 1 || count === 4 : count <= MOST[letter];
}

/** Splits a pattern of Java's `DateTimeFormatter`. With no era in it, `y` becomes `u`, the year with a sign. */
export function tokenize(pattern: string, forParsing: boolean): Token[] {
  checkLetters(pattern, forParsing);
  const hasEra = pattern.replace(QUOTED, '').includes('G');
  const malformed = (reason: string): SparkError => invalidPattern(pattern, 'INVALID_DATETIME_PATTERN', reason);
  const open: Token[][] = [[]];
  for (const [piece, letter, quoted] of pattern.matchAll(PIECE)) {
    const tokens = open[open.length - 1];
    if (letter) {
      if (!isValidField(letter, piece.length))
        throw malformed(`${piece} stands for no field; put text in single quotes`);
      tokens.push({ kind: 'field', letter: letter === 'y' && !hasEra ? 'u' : letter, count: piece.length });
    } else if (quoted !== undefined) {
      tokens.push({ kind: 'text', text: quoted.replaceAll("''", "'") || "'" });
    } else if (piece === '[') {
      checkNesting(open.push([]), 'A datetime pattern');
      tokens.push({ kind: 'optional', tokens: open[open.length - 1] });
    } else if (piece === ']' && open.length > 1) {
      open.pop();
    } else if ("]'{}#".includes(piece)) {
      throw malformed(`the ${piece} is reserved, or has no partner`);
    } else {
      tokens.push({ kind: 'text', text: piece });
    }
  }
  return open[0];
}
