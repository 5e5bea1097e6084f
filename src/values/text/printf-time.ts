import { SparkError } from '../../errors/index.js';
import { timestampFormatter } from '../datetime/pattern/format.js';
import { zoneOf } from '../datetime/zone.js';
import { fitsLong, multiply } from '../long.js';
import type { Long } from '../value.js';

/** The letters after `%t` that a datetime pattern can write. */
const PATTERNS: Readonly<Record<string, string>> = {
  H: 'HH',
  I: 'hh',
  k: 'H',
  l: 'h',
  M: 'mm',
  S: 'ss',
  L: 'SSS',
  N: 'SSSSSSSSS',
  z: 'Z',
  Z: 'z',
  B: 'MMMM',
  b: 'MMM',
  h: 'MMM',
  A: 'EEEE',
  a: 'EEE',
  y: 'yy',
  j: 'DDD',
  m: 'MM',
  d: 'dd',
  e: 'd',
  R: 'HH:mm',
  T: 'HH:mm:ss',
  r: 'hh:mm:ss a',
  D: 'MM/dd/yy',
};

/** What `%t` and a letter write for milliseconds since 1970, or `undefined` when the letter has no meaning. */
export function timeConversion(letter: string, timeZone: string): ((millis: Long) => string) | undefined {
  const by = (pattern: string): ((millis: Long) => string) => {
    const format = timestampFormatter(pattern, zoneOf(timeZone));
    return millis => {
      const micros = multiply(millis, 1000);
      if (fitsLong(micros)) return format(micros);
      throw new SparkError('DATETIME_OVERFLOW', `${millis} milliseconds lie past the years of a TIMESTAMP.`);
    };
  };
  const then = (pattern: string, change: (text: string) => string): ((millis: Long) => string) => {
    const write = by(pattern);
    return millis => change(write(millis));
  };
  // Unlike a pattern, these put no sign before a year of five digits.
  const unsigned = (text: string): string => text.replace(/\+(?=\d{5})/, '');
  switch (letter) {
    case 'Y':
      return then('yyyy', unsigned);
    case 'F':
      return then('yyyy-MM-dd', unsigned);
    case 'c':
      return then('EEE MMM dd HH:mm:ss z yyyy', unsigned);
    case 'C':
      return then('yyyy', year => unsigned(year).slice(0, -2));
    case 'p':
      return then('a', text => text.toLowerCase());
    case 's':
      return millis => `${BigInt(millis) / 1000n}`;
    case 'Q':
      return String;
    default:
      return Object.hasOwn(PATTERNS, letter) ? by(PATTERNS[letter]) : undefined;
  }
}
