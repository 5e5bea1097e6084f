import { DAY_TIME } from '../../types/index.js';
import { MICROS_PER_DAY } from '../../values/datetime/calendar.js';
import { dateText, timestampText } from '../../values/datetime/text.js';
import { intervalText } from '../../values/interval/text.js';
import { multiply } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import type { Look } from './workbook.js';

/** A cell that is neither text, a number nor a boolean. Times are in microseconds, on the sheet's own clock. */
export type Special =
  | { readonly kind: 'date' | 'timestamp' | 'clock' | 'duration'; readonly micros: Long }
  /** A whole number that a double would round, or an error such as `#N/A`. */
  | { readonly kind: 'digits' | 'error'; readonly text: string }
  /** A formula whose value was never stored; or the mark of a row that has only nulls, and is not a blank one. */
  | { readonly kind: 'unknown' | 'nothing' };

export type Cell = string | number | boolean | Special;

const MILLIS_PER_DAY = 86_400_000;
/** The serial number of 1970-01-01, in the system of 1900 and in that of 1904. */
export const epochOf = (is1904: boolean): number => (is1904 ? 24_107 : 25_569);
/** The first day of the year 10000, which no sheet can show. */
export const END_OF_DAYS = 2_932_897;

/** A stored number as its format shows it. Times are rounded to the millisecond, which is all that Excel keeps. */
export function numberCell(text: string, look: Look, is1904: boolean): Cell {
  const value = Number(text);
  if (Number.isNaN(value)) return text;
  if (typeof look === 'object' && value >= 0 && Number.isSafeInteger(value)) {
    const digits = String(value).padStart(look.digits, '0');
    return digits[0] === '0' ? digits : value;
  }
  const millis = Math.round(value * MILLIS_PER_DAY);
  if (
    look === 'number' ||
    look === 'text' ||
    typeof look === 'object' ||
    !(Math.abs(value) < END_OF_DAYS + epochOf(is1904))
  ) {
    return Math.abs(value) > Number.MAX_SAFE_INTEGER && /^-?\d{16,38}$/.test(text) ? { kind: 'digits', text } : value;
  }
  const isShort = millis >= 0 && millis < MILLIS_PER_DAY;
  if (look === 'duration') return { kind: look, micros: multiply(millis, 1000) };
  if (isShort && (look === 'clock' || (!is1904 && millis > 0))) return { kind: 'clock', micros: millis * 1000 };
  // Excel counts a 29 February in 1900, which had none.
  const epoch = epochOf(is1904) - (!is1904 && value >= 1 && value < 60 ? 1 : 0);
  const kind = look === 'date' && millis % MILLIS_PER_DAY === 0 ? 'date' : 'timestamp';
  return { kind, micros: multiply(millis - epoch * MILLIS_PER_DAY, 1000) };
}

export const daysIn = (micros: Long): number => Math.round(Number(micros) / MICROS_PER_DAY);

/** A cell in a column of text, or null if it has no value. */
export function textOfCell(cell: Cell): string | null {
  if (typeof cell !== 'object') return String(cell);
  switch (cell.kind) {
    case 'date':
      return dateText(daysIn(cell.micros));
    case 'timestamp':
      return timestampText(cell.micros);
    case 'clock':
      return timestampText(cell.micros).slice(11);
    case 'duration':
      return intervalText(cell.micros, DAY_TIME);
    case 'digits':
      return cell.text;
    default:
      return null;
  }
}
