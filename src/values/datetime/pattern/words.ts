import { DAY_NAMES, MONTH_NAMES } from '../calendar.js';
import type { Field } from './tokens.js';

const shortened = (names: readonly string[]): string[] => names.map(name => name.slice(0, 3));

/** The words that a field is written in, from its first value on, or `undefined` for one written otherwise. */
export function wordsOf({ letter, count }: Field): readonly string[] | undefined {
  const isFull = count === 4;
  if (letter === 'a') return ['AM', 'PM'];
  if (letter === 'G') return isFull ? ['Before Christ', 'Anno Domini'] : ['BC', 'AD'];
  if (letter === 'E') return isFull ? DAY_NAMES : shortened(DAY_NAMES);
  if (count < 3) return undefined;
  if (letter === 'M' || letter === 'L') return isFull ? MONTH_NAMES : shortened(MONTH_NAMES);
  if (letter !== 'Q' && letter !== 'q') return undefined;
  return isFull ? ['1st quarter', '2nd quarter', '3rd quarter', '4th quarter'] : ['Q1', 'Q2', 'Q3', 'Q4'];
}

/** The value that a field's first word stands for. */
export function firstValue({ letter }: Field): number {
  return 'aGE'.includes(letter) ? 0 : 1;
}
