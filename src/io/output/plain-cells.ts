import type { Vector } from '../../columns/table.js';
import * as T from '../../types/index.js';
import { civilOf, SECONDS_PER_DAY } from '../../values/datetime/calendar.js';
import { UTC, type Zone } from '../../values/datetime/zone.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { ByteSink } from './byte-sink.js';

const [PLUS, MINUS, POINT, COLON] = [0x2b, 0x2d, 0x2e, 0x3a];
const POWERS = Float64Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));
/** The days of the years 0 and 9999 end here. */
const [FIRST_DAY, LAST_DAY] = [-719_528, 2_932_896];

/** The most room that one plain cell takes, with what stands around it. */
export const CELL_ROOM = 48;
/** Every character that a plain cell may have. */
export const PLAIN_CHARACTERS = /[\d.:+\-TZtruefals]/;

/** Writes a row's value straight as bytes, for which there is room. For an unusual value it writes nothing, and gives false. */
export type PlainCell = (sink: ByteSink, row: number) => boolean;

function writeInteger(sink: ByteSink, value: number): boolean {
  if (value < 0) sink.byte(MINUS);
  sink.whole(Math.abs(value));
  return true;
}

function writeDecimal(sink: ByteSink, unscaled: number, scale: number): boolean {
  const size = Math.abs(unscaled);
  // Below one millionth, Java writes an exponent.
  if (scale > 6 && size < POWERS[scale - 6]) return false;
  const whole = Math.floor(size / POWERS[scale]);
  if (unscaled < 0) sink.byte(MINUS);
  sink.whole(whole);
  sink.byte(POINT);
  sink.digits(size - whole * POWERS[scale], scale);
  return true;
}

/** A decimal of up to 15 digits that reads back as the double is its shortest text, once its last zeros are gone. */
function writeDouble(sink: ByteSink, value: number): boolean {
  const size = Math.abs(value);
  if (!(size >= 1e-3 && size < 1e7)) return false;
  const scale = Math.round(size * 100) / 100 === size ? 2 : 8;
  const unscaled = Math.round(size * POWERS[scale]);
  if (unscaled / POWERS[scale] !== size) return false;
  writeDecimal(sink, value < 0 ? -unscaled : unscaled, scale);
  const { bytes } = sink;
  while (bytes[sink.at - 1] === 0x30 && bytes[sink.at - 2] !== POINT) sink.at--;
  return true;
}

function writeDate(sink: ByteSink, days: number): boolean {
  if (days < FIRST_DAY || days > LAST_DAY) return false;
  const { year, month, day } = civilOf(days);
  sink.padded(year, 4);
  sink.byte(MINUS);
  sink.padded(month, 2);
  sink.byte(MINUS);
  sink.padded(day, 2);
  return true;
}

function writeClock(sink: ByteSink, minutes: number): void {
  sink.padded((minutes / 60) | 0, 2);
  sink.byte(COLON);
  sink.padded(minutes % 60, 2);
}

/** As `withExactTimes` writes it. */
function writeTimestamp(sink: ByteSink, micros: number, zone: Zone | undefined): boolean {
  const seconds = Math.floor(micros / 1e6);
  const fraction = micros - seconds * 1e6;
  const offset = (zone ?? UTC).offsetAt(seconds);
  if (offset % 60 !== 0 || !(Math.abs(seconds) < 9e9)) return false;
  const days = Math.floor((seconds + offset) / SECONDS_PER_DAY);
  const time = (seconds + offset - days * SECONDS_PER_DAY) | 0;
  writeDate(sink, days);
  sink.byte(0x54);
  writeClock(sink, (time / 60) | 0);
  sink.byte(COLON);
  sink.padded(time % 60, 2);
  sink.byte(POINT);
  if (fraction % 1000 === 0) sink.padded(fraction / 1000, 3);
  else sink.digits(fraction, 6);
  if (!zone) return true;
  sink.byte(offset === 0 ? 0x5a : offset < 0 ? MINUS : PLUS);
  if (offset !== 0) writeClock(sink, Math.abs(offset) / 60);
  return true;
}

function writeBoolean(sink: ByteSink, flag: number): boolean {
  sink.text(flag === 1 ? 'true' : 'false');
  return true;
}

/** The fast writer of a column, if it has one. It writes what `fieldWriterOf` does, and is not asked for nulls. */
export function plainCellOf(type: T.DataType, vector: Vector, options: FormatOptions): PlainCell | undefined {
  if (vector.layout === 'boolean') return (sink, row) => writeBoolean(sink, vector.data[row]);
  if (vector.layout !== 'int32' && vector.layout !== 'float64') return undefined;
  const { data } = vector;
  const lacks = (pattern: string): boolean => options.get(pattern) === undefined;
  const scale = type.kind === 'decimal' ? type.scale : T.isIntegral(type) ? 0 : -1;
  if (scale === 0) return (sink, row) => writeInteger(sink, data[row]);
  if (scale > 0 && scale < POWERS.length) return (sink, row) => writeDecimal(sink, data[row], scale);
  if (type === T.DOUBLE) return (sink, row) => writeDouble(sink, data[row]);
  if (type === T.DATE && lacks('dateFormat')) return (sink, row) => writeDate(sink, data[row]);
  if (!T.isTimestamp(type) || !lacks(type === T.TIMESTAMP ? 'timestampFormat' : 'timestampNTZFormat')) return undefined;
  const zone = type === T.TIMESTAMP ? options.zone : undefined;
  return (sink, row) => writeTimestamp(sink, data[row], zone);
}
