import * as T from '../../types/index.js';
import type { Expected } from './expected-type.js';

/** The type that an argument is cast to so that it fits one of the choices, or `undefined` when it cannot. */
export function implicitType(from: T.DataType, choices: readonly Expected[], ansi: boolean): T.DataType | undefined {
  if (choices.some(expected => expected.accepts(from))) return from;
  for (const expected of choices) {
    const type = castToFit(from, expected, ansi);
    if (type) return type;
  }
  return undefined;
}

function castToFit(from: T.DataType, expected: Expected, ansi: boolean): T.DataType | undefined {
  if (from.kind === 'null') return expected.fallback;
  if (expected.element) {
    const element = from.kind === 'array' ? implicitType(from.elementType, [expected.element], ansi) : undefined;
    return element && new T.ArrayType(element);
  }
  return ansi ? ansiCast(from, expected) : legacyCast(from, expected);
}

function ansiCast(from: T.DataType, { word, fallback: to }: Expected): T.DataType | undefined {
  if (word === 'integral') return undefined;
  if (from.kind === 'string') return T.isAtomic(to) && !T.isAnsiInterval(to) ? to : undefined;
  if (to.kind === 'string') return T.isAtomic(from) || from.kind === 'calendarInterval' ? to : undefined;
  return (T.isNumeric(from) && T.isNumeric(to)) || (T.isDatetime(from) && T.isDatetime(to)) ? to : undefined;
}

function legacyCast(from: T.DataType, { word, fallback: to }: Expected): T.DataType | undefined {
  if (word === 'integral') return undefined;
  if (from.kind === 'string') return T.isNumeric(to) || T.isDatetime(to) || to.kind === 'binary' ? to : undefined;
  if (to.kind === 'string') return T.isAtomic(from) ? to : undefined;
  if (T.isNumeric(from) && T.isNumeric(to)) return word === 'decimal' ? T.decimalFor(from) : to;
  return T.isDatetime(from) && T.isDatetime(to) ? to : undefined;
}
