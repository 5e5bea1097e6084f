import { yearFrom } from '../calendar.js';
import type { Zone } from '../zone.js';
import { type Field, type Token, tokenize } from './tokens.js';
import { firstValue, wordsOf } from './words.js';
import { isZoneField, zoneReader } from './zone-fields.js';

/** What a text says, by pattern letter. `S` is in nanoseconds. */
export type Fields = Record<
  'G' | 'u' | 'y' | 'M' | 'd' | 'D' | 'g' | 'a' | 'H' | 'k' | 'K' | 'h' | 'm' | 's' | 'S',
  number | undefined
> & {
  zone: Zone | undefined;
};

type Letter = Exclude<keyof Fields, 'zone'>;

/** Reads one token, and gives where it ends, or -1. */
type Step = (text: string, at: number, fields: Fields) => number;

const none = undefined;

const noFields = (): Fields => ({
  G: none,
  u: none,
  y: none,
  M: none,
  d: none,
  D: none,
  g: none,
  a: none,
  H: none,
  k: none,
  K: none,
  h: none,
  m: none,
  s: none,
  S: none,
  zone: none,
});

const letterOf = ({ letter }: Field): Letter => (letter === 'L' ? 'M' : letter) as Letter;

/** A field that is given twice must have one value. */
function store(fields: Fields, letter: Letter, value: number, end: number): number {
  if (fields[letter] !== undefined && fields[letter] !== value) return -1;
  fields[letter] = value;
  return end;
}

const isNumber = (token: Token | undefined): token is Field =>
  token?.kind === 'field' && !isZoneField(token) && !wordsOf(token);

/** The fewest and the most digits of a number. */
function widthOf({ letter, count }: Field): [number, number] {
  if (letter === 'S') return [1, count];
  if (letter === 'D' && count > 1) return [count, 3];
  return [count, count === 2 && letter !== 'g' ? 2 : 19];
}

/** The digits that the numbers of fixed width right after this one need, and which it must leave them. */
function reservedAfter(tokens: readonly Token[], index: number): number {
  let reserved = 0;
  for (let next = tokens[++index]; isNumber(next) && reserved < 64; next = tokens[++index]) {
    const [fewest, most] = widthOf(next);
    if (fewest !== most) break;
    reserved += most;
  }
  return reserved;
}

function digitsEnd(text: string, at: number, most: number): number {
  const limit = Math.min(at + most, text.length);
  let end = at;
  while (end < limit && (text.charCodeAt(end) ^ 0x30) < 10) end++;
  return end;
}

function numberStep(field: Field, following: number, firstYear: number): Step {
  const [letter, [fewest, most]] = [letterOf(field), widthOf(field)];
  const isYear = letter === 'u' || letter === 'y';
  const reserved = letter === 'S' ? 0 : following;
  // A year of four or more letters has a plus sign exactly when it has more digits than letters.
  const signsExcess = isYear && fewest >= 4;
  return (text, at, fields) => {
    const isNegative = text[at] === '-' && most === 19;
    const isPositive = text[at] === '+' && signsExcess;
    const start = isNegative || isPositive ? at + 1 : at;
    const available = digitsEnd(text, start, most + reserved) - start;
    const length = Math.max(fewest, available - reserved);
    if (available < fewest || (signsExcess && !isNegative && isPositive !== length > fewest)) return -1;
    let value = 0;
    for (let i = start; i < start + length; i++) value = value * 10 + text.charCodeAt(i) - 0x30;
    if (isNegative && value === 0) return -1;
    if (letter === 'S') value *= 10 ** (9 - length);
    else if (isYear && most === 2) value = yearFrom(firstYear, value);
    return store(fields, letter, isNegative ? -value : value, start + length);
  };
}

const startsWith = (text: string, at: number, lowerCase: string): boolean =>
  text.slice(at, at + lowerCase.length).toLowerCase() === lowerCase;

function wordStep(field: Field, words: readonly string[]): Step {
  const lowerCase = words.map(word => word.toLowerCase());
  return (text, at, fields) => {
    const index = lowerCase.findIndex(word => startsWith(text, at, word));
    return index < 0 ? -1 : store(fields, letterOf(field), index + firstValue(field), at + words[index].length);
  };
}

function zoneStep(field: Field): Step {
  const read = zoneReader(field);
  const isOffset = !'Vzv'.includes(field.letter);
  return (text, at, fields) => {
    const found = read(text, at);
    // A zone's id or name counts for more than an offset.
    if (found && !(isOffset && fields.zone)) fields.zone = found.zone;
    return found?.end ?? -1;
  };
}

function optionalStep(inner: Step): Step {
  return (text, at, fields) => {
    if (at === text.length) return at;
    const before = { ...fields };
    const end = inner(text, at, fields);
    if (end < 0) Object.assign(fields, before);
    return end < 0 ? at : end;
  };
}

function sequenceStep(tokens: readonly Token[], firstYear: number): Step {
  const steps = tokens.map((token, index): Step => {
    if (token.kind === 'optional') return optionalStep(sequenceStep(token.tokens, firstYear));
    if (token.kind === 'text') {
      const [exact, lowerCase] = [token.text, token.text.toLowerCase()];
      return (text, at) => (text.startsWith(exact, at) || startsWith(text, at, lowerCase) ? at + exact.length : -1);
    }
    if (isZoneField(token)) return zoneStep(token);
    const words = wordsOf(token);
    return words ? wordStep(token, words) : numberStep(token, reservedAfter(tokens, index), firstYear);
  });
  return (text, start, fields) => {
    let at = start;
    for (let i = 0; i < steps.length && at >= 0; i++) at = steps[i](text, at, fields);
    return at;
  };
}

/** Reads the whole of a text by a pattern, ignoring case. The values are not yet checked. */
export function fieldReader(pattern: string, firstYear = 2000): (text: string) => Fields | undefined {
  const step = sequenceStep(tokenize(pattern, true), firstYear);
  return text => {
    const fields = noFields();
    return step(text, 0, fields) === text.length ? fields : undefined;
  };
}
