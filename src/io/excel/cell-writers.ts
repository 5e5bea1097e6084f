import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { textOf } from '../../values/cast/value-text.js';
import { MICROS_PER_DAY } from '../../values/datetime/calendar.js';
import { remainder } from '../../values/long.js';
import { decimalText } from '../../values/number/decimal.js';
import type { FormatOptions } from '../../values/record/options.js';
import { makeValidUtf8 } from '../../values/text/utf8.js';
import type { Long, Value } from '../../values/value.js';
import { END_OF_DAYS, epochOf } from './cells.js';
import type { Parts } from './parts.js';
import { escaped } from './xml.js';

const MAX_CHARACTERS = 32_767;
const KEPT_DIGITS = 15;
/** 1900-03-01. Programs disagree on the days before it. */
const FIRST_DAY = -25_508;
/** The nearest to zero that Excel holds. */
const LEAST_NUMBER = 2.2250738585072014e-308;

/** Writes one column's values, none of which is null. */
export interface CellWriter {
  /** What follows a cell's reference, up to its end. */
  xmlOf(value: Value): string;
  /** How many characters wide the cell shows. */
  widthOf(value: Value): number;
}

/** A column of a type as numbers under a format. `stored` gives nothing for a value that Excel would change. */
interface Numbers {
  readonly format?: string;
  readonly width?: number;
  stored(value: Value): string | number | undefined;
}

/** An inline string is never computed, so no text can become a formula. */
export function textXml(text: string, style: number): string {
  if (text.length > MAX_CHARACTERS) {
    const message = `'${text.slice(0, 40)}...' has ${text.length} characters, and a cell holds ${MAX_CHARACTERS}.`;
    throw new SparkError('LIMIT_EXCEEDED.SHEET_SIZE', `${message} Shorten it, or write another format.`);
  }
  const space = /^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : '';
  return `${style ? ` s="${style}"` : ''} t="inlineStr"><is><t${space}>${escaped(makeValidUtf8(text))}</t></is></c>`;
}

/** East Asian characters and emoji take two places, and capitals a little more than one. */
export function textWidth(text: string): number {
  const start = text.slice(0, 100);
  const count = (pattern: RegExp): number => start.match(pattern)?.length ?? 0;
  return start.length + count(/[\u1100-\u115f\u2e80-\ud7ff\uff00-\uff60]/g) + count(/[A-Zmw@%]/g) * 0.3;
}

function numbersOf(
  type: T.DataType,
  text: (value: Value) => string,
  options: FormatOptions,
  is1904: boolean,
  hasMillis: boolean,
): Numbers | undefined {
  const serialOf = (days: number): number | undefined =>
    days >= (is1904 ? -epochOf(true) : FIRST_DAY) && days < END_OF_DAYS ? days + epochOf(is1904) : undefined;
  const inDays = (micros: Long): number =>
    remainder(micros, 1000) === 0 ? Number(micros) / MICROS_PER_DAY : Number.NaN;
  const seconds = hasMillis ? 'ss.000' : 'ss';
  if (T.isIntegral(type) || type.kind === 'decimal') {
    const scale = type.kind === 'decimal' ? type.scale : 0;
    const isKept = (value: Value): boolean =>
      String(value).replace(/^-|0+$/g, '').length <= KEPT_DIGITS && (scale > 0 || Number.isSafeInteger(value));
    return {
      format: scale === 0 ? '0' : `0.${'0'.repeat(Math.min(scale, 30))}`,
      stored: value => (isKept(value) ? decimalText(value as Long, scale) : undefined),
    };
  }
  if (T.isFloating(type)) {
    const isKept = (size: number): boolean => size === 0 || (size >= LEAST_NUMBER && size < 1e308);
    return {
      stored: value =>
        isKept(Math.abs(value as number)) ? (type === T.FLOAT ? Number(text(value)) : (value as number)) : undefined,
    };
  }
  if (type === T.DATE) return { format: 'yyyy\\-mm\\-dd', width: 10, stored: days => serialOf(days as number) };
  if (type.kind === 'dayTimeInterval') {
    const stored = (micros: Value): number | undefined =>
      [inDays(micros as Long)].find(days => days >= 0 && days < 10_000);
    return { format: `[h]:mm:${seconds}`, width: 8 + seconds.length, stored };
  }
  if (!T.isTimestamp(type)) return undefined;
  const localOf = (micros: Long): Long => (type === T.TIMESTAMP ? options.zone.toLocal(micros) : micros);
  return {
    format: `yyyy\\-mm\\-dd hh:mm:${seconds}`,
    width: 17 + seconds.length,
    stored: micros => serialOf(inDays(localOf(micros as Long))),
  };
}

/** `hasMillis` says whether some time in the column has a fraction of a second. */
export function cellWriterOf(
  type: T.DataType,
  options: FormatOptions,
  parts: Parts,
  is1904: boolean,
  hasMillis: boolean,
): CellWriter {
  if (type === T.BOOLEAN) return { xmlOf: value => ` t="b"><v>${value ? 1 : 0}</v></c>`, widthOf: () => 6 };
  const special = (): undefined => undefined;
  const text =
    type.kind === 'decimal'
      ? (value: Value) => decimalText(value as Long, type.scale)
      : textOf(type, { timeZone: options.timeZone, nullText: '', special });
  const numbers = numbersOf(type, text, options, is1904, hasMillis);
  const style = numbers?.format ? ` s="${parts.styleOf({ format: numbers.format })}"` : '';
  const quoted = parts.styleOf({ isQuoted: true, isRight: numbers !== undefined });
  const wrapped = parts.styleOf({ isQuoted: true, isWrapped: true });
  return {
    xmlOf(value) {
      const stored = numbers?.stored(value);
      if (stored !== undefined) return `${style}><v>${stored}</v></c>`;
      const written = text(value);
      if (written.includes('\n')) return textXml(written, wrapped);
      return textXml(written, numbers || /^[=+\-@'.\d]/.test(written) ? quoted : 0);
    },
    widthOf(value) {
      const isNumber = numbers?.stored(value) !== undefined;
      // With no format, Excel shows as many digits as there is room for.
      if (isNumber && T.isFloating(type)) return Math.min(String(value).length, 12);
      return (isNumber ? numbers!.width : undefined) ?? textWidth(text(value));
    },
  };
}
