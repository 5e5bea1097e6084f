import { STRING, TIMESTAMP } from '../types/index.js';
import { casterOf } from '../values/cast/caster.js';
import type { FormatOptions } from '../values/record/options.js';

/** The time that an option gives, in milliseconds. One that names no zone is in that of the options. */
export function timeIn(options: FormatOptions, name: string): number | undefined {
  const text = options.get(name);
  if (text === undefined) return undefined;
  const cast = casterOf(STRING, TIMESTAMP, { mode: 'try', timeZone: options.timeZone });
  const micros = /^\s*\d{4}-/.test(text) ? cast(text) : null;
  if (micros === null) throw options.invalid(name, 'a time such as 2024-01-31T10:00:00');
  return Number(micros) / 1000;
}
