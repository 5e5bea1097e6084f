import { keepShape } from '../../columns/shapes.js';
import * as T from '../../types/index.js';
import { clockSeconds, daysOf, isValidDate, SECONDS_PER_DAY } from '../../values/datetime/calendar.js';
import type { Zone } from '../../values/datetime/zone.js';
import type { FormatOptions } from '../../values/record/options.js';
import { NumberParser, type PlainParser, POINT, POWERS } from './plain-numbers.js';

const [PLUS, MINUS, COLON] = [0x2b, 0x2d, 0x3a];

function digitsAt(bytes: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = bytes[at] - 0x30;
    if (digit >>> 0 > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** The number in two digits, or a large one. It stays a small integer, where NaN would make every use a double's. */
function pairAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - 0x30;
  const ones = bytes[at + 1] - 0x30;
  return tens >>> 0 > 9 || ones >>> 0 > 9 ? 10_000 : tens * 10 + ones;
}

function daysAt(bytes: Uint8Array, at: number): number {
  const year = pairAt(bytes, at) * 100 + pairAt(bytes, at + 2);
  const month = pairAt(bytes, at + 5);
  const day = pairAt(bytes, at + 8);
  const isDate = bytes[at + 4] === 0x2d && bytes[at + 7] === 0x2d && year < 10_000 && isValidDate(year, month, day);
  return isDate ? daysOf(year, month, day) : Number.NaN;
}

/** `yyyy-MM-dd`, as days. */
class DateParser implements PlainParser {
  readonly kind = 1;

  parse(bytes: Uint8Array, start: number, end: number): number {
    return end - start === 10 ? daysAt(bytes, start) : Number.NaN;
  }
}

/** The seconds of an offset such as `+05:30`, or NaN. */
function offsetAt(bytes: Uint8Array, at: number): number {
  const minutes = digitsAt(bytes, at + 4, 2);
  const size = digitsAt(bytes, at + 1, 2) * 3600 + minutes * 60;
  if (bytes[at + 3] !== COLON || minutes > 59 || size > 18 * 3600) return Number.NaN;
  return bytes[at] === MINUS ? -size : size;
}

/** `yyyy-MM-dd HH:mm:ss`, perhaps with a `T`, a fraction and a `Z` or an offset, as microseconds. With no zone, it reads local times. */
class TimestampParser implements PlainParser {
  readonly kind = 1;

  constructor(private readonly zone: Zone | undefined) {}

  parse(bytes: Uint8Array, start: number, stop: number): number {
    if (stop - start < 19) return Number.NaN;
    const hasOffset = stop - start >= 25 && (bytes[stop - 6] === PLUS || bytes[stop - 6] === MINUS);
    const zoneLength = this.zone === undefined ? 0 : bytes[stop - 1] === 0x5a ? 1 : hasOffset ? 6 : 0;
    const places = stop - zoneLength - start - 20;
    const hasShape =
      (places === -1 || (places > 0 && places <= 6 && bytes[start + 19] === POINT)) &&
      (bytes[start + 10] === 0x20 || bytes[start + 10] === 0x54) &&
      bytes[start + 13] === COLON &&
      bytes[start + 16] === COLON;
    if (!hasShape) return Number.NaN;
    const clock = clockSeconds(pairAt(bytes, start + 11), pairAt(bytes, start + 14), pairAt(bytes, start + 17));
    const local = daysAt(bytes, start) * SECONDS_PER_DAY + (clock ?? Number.NaN);
    if (!(Math.abs(local) < 9e9)) return Number.NaN;
    let seconds = local;
    if (zoneLength === 6) seconds -= offsetAt(bytes, stop - 6);
    else if (zoneLength === 0 && this.zone) seconds -= this.zone.offsetOfLocal(local);
    return seconds * 1e6 + (places > 0 ? digitsAt(bytes, start + 20, places) * POWERS[6 - places] : 0);
  }
}

/** `true` and `false` in any case, as 1 and 0. */
class BooleanParser implements PlainParser {
  readonly kind = 1;

  parse(bytes: Uint8Array, start: number, end: number): number {
    const word = end - start === 4 ? 'true' : 'false';
    if (end - start !== word.length) return Number.NaN;
    for (let at = start; at < end; at++) if ((bytes[at] | 0x20) !== word.charCodeAt(at - start)) return Number.NaN;
    return 5 - word.length;
  }
}

/** The parser of a type's usual spelling, unless it has none or the options give a pattern. `mark` is as for `NumberParser`. */
export function plainParserOf(type: T.DataType, options: FormatOptions, mark?: number): PlainParser | undefined {
  const lacks = (...names: string[]): boolean => names.every(name => options.get(name) === undefined);
  if (T.isNumeric(type)) return new NumberParser(type, mark);
  if (type === T.BOOLEAN) return new BooleanParser();
  if (type === T.DATE && lacks('dateFormat')) return new DateParser();
  if (!T.isTimestamp(type) || !lacks('timestampFormat', 'timestampNTZFormat')) return undefined;
  return new TimestampParser(type === T.TIMESTAMP ? options.zone : undefined);
}

keepShape([new DateParser(), new TimestampParser(undefined), new BooleanParser()]);
