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
    if (from.kind !== 'array') return undefined;
    // Under ANSI, Spark reads a string as a number, but not an array of them as an array of numbers.
    if (ansi && from.elementType.kind === 'string' && T.isNumeric(expected.element.fallback)) return undefined;
    const element = implicitType(from.elementType, [expected.element], ansi);
    return element && new T.ArrayType(element);
  }
  if (expected.word === 'integral') return undefined;
  if (expected.word === 'decimal' && T.isNumeric(from)) return T.decimalFor(from);
  return ansi ? ansiCast(from, expected.fallback) : legacyCast(from, expected.fallback);
}

function ansiCast(from: T.DataType, to: T.DataType): T.DataType | undefined {
  if (from.kind === 'string') return T.isAtomic(to) && !T.isAnsiInterval(to) ? to : undefined;
  if (to.kind === 'string') return T.isAtomic(from) || from.kind === 'calendarInterval' ? to : undefined;
  return isSameFamily(from, to) ? to : undefined;
}

function legacyCast(from: T.DataType, to: T.DataType): T.DataType | undefined {
  if (from.kind === 'string') return T.isNumeric(to) || T.isDatetime(to) || to.kind === 'binary' ? to : undefined;
  if (to.kind === 'string') return T.isAtomic(from) ? to : undefined;
  return isSameFamily(from, to) ? to : undefined;
}

function isSameFamily(a: T.DataType, b: T.DataType): boolean {
  return (T.isNumeric(a) && T.isNumeric(b)) || (T.isDatetime(a) && T.isDatetime(b));
}
