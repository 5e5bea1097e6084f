import * as T from '../../types/index.js';
import { decimalTypeOfText, mergeInferred } from '../../values/record/inferred-type.js';
import { FormatOptions } from '../../values/record/options.js';
import type { Value } from '../../values/value.js';
import { cellReaderOf } from '../csv/decoder.js';
import { decimalMarkOf, Evidence } from '../csv/evidence.js';
import { excerpt } from '../errors.js';
import { type Cell, daysIn, numberCell, textOfCell } from './cells.js';

const NOWHERE = { file: '', line: 0 };

function typeOfCell(cell: Cell, options: FormatOptions): T.DataType {
  if (typeof cell === 'string') return cell.trim() === '' ? T.NULL : T.STRING;
  if (typeof cell === 'boolean') return T.BOOLEAN;
  if (typeof cell === 'number') return (cell | 0) === cell ? T.INT : Number.isSafeInteger(cell) ? T.LONG : T.DOUBLE;
  switch (cell.kind) {
    case 'date':
      return T.DATE;
    case 'timestamp':
      return options.timestampType;
    case 'duration':
      return T.DAY_TIME;
    case 'clock':
      return T.STRING;
    case 'digits':
      return BigInt.asIntN(64, BigInt(cell.text)) === BigInt(cell.text) ? T.LONG : decimalTypeOfText(cell.text)!;
    default:
      return T.NULL;
  }
}

/** Gathers what the cells of one column show. Text stays text, whatever it looks like. */
export class CellEvidence {
  type: T.DataType = T.NULL;
  /** The first text, and the first of each kind of cell that has no value, with their places. */
  private readonly firsts = new Map<string, { text: string; place: string }>();
  private readonly kinds = new Set<string>();

  /** What the texts would be in a CSV file. */
  private readonly spellings: Evidence;

  constructor(private readonly options: FormatOptions) {
    this.spellings = new Evidence(undefined, options);
  }

  see(cell: Cell, placeOf: () => string): void {
    const type = typeOfCell(cell, this.options);
    this.type = mergeInferred(this.type, type);
    if (type !== T.NULL) this.kinds.add(T.isNumeric(type) ? 'numbers' : T.isDatetime(type) ? 'dates' : type.kind);
    const kind = typeof cell === 'object' ? cell.kind : type === T.STRING ? 'text' : '';
    if (kind === 'text' && !this.spellings.isSettled) this.spellings.see(String(cell), NOWHERE);
    if (this.firsts.has(kind)) return;
    this.firsts.set(kind, {
      text: typeof cell === 'object' && 'text' in cell ? cell.text : String(cell),
      place: placeOf(),
    });
  }

  /** Tells of the cells that become null, and with `infers` of a column that is left as text, unless it `isMarked` as such. */
  tell(infers: boolean, isMarked: boolean): void {
    const { options } = this;
    const [error, unknown, text] = ['error', 'unknown', 'text'].map(kind => this.firsts.get(kind));
    if (error) {
      const advice = `List '${error.text}' in the option nullValue to agree`;
      options.warn(
        'nullValue',
        `${error.place}: the error ${error.text} and any others in its column were read as null. ${advice}.`,
      );
    }
    if (unknown) {
      const advice = 'Save the workbook in a spreadsheet program, or leave them out with the option range';
      options.warn('range', `${unknown.place}: formulas that have no stored value were read as null. ${advice}.`);
    }
    const spelt = this.spellings.readings.map(({ type }) => type).find(type => T.isNumeric(type) || T.isDatetime(type));
    if (infers && text && spelt && !this.spellings.rulesOut(spelt) && (!isMarked || this.kinds.size > 1)) {
      const reason = `${excerpt(text.text)} is stored as text, though it looks like a ${T.isNumeric(spelt) ? 'number' : 'date'}`;
      const advice = `Give the option schema to convert it, with ${T.isNumeric(spelt) ? 'decimalSeparator' : 'dateFormat'} if need be`;
      options.warn('schema', `${text.place}: The column was left as text, because ${reason}. ${advice}.`);
      return;
    }
    if (!infers || this.kinds.size < 2) return;
    const { place } = text ?? [...this.firsts.values()][0];
    const reason = text
      ? `${excerpt(text.text)} stands among values of another type`
      : 'its cells are of several types';
    const advice = text
      ? 'If that means null, list it in the option nullValue. Otherwise give a schema'
      : 'Give a schema to choose one';
    options.warn(text ? 'nullValue' : 'schema', `${place}: The column was left as text, because ${reason}. ${advice}.`);
  }
}

/** Reads a cell as a type, or gives `undefined` when it is not of that type. The options' spellings are for text alone. */
export function valueReaderOf(
  type: T.DataType,
  options: FormatOptions,
  is1904: boolean,
): (cell: Cell) => Value | undefined {
  if (type.kind === 'string') return textOfCell;
  const fromText = cellReaderOf(
    { type, convention: T.isNumeric(type) ? (decimalMarkOf(options) ?? 'point') : undefined },
    options,
  );
  const plain = cellReaderOf({ type }, new FormatOptions([], options.timeZone));
  return function read(cell): Value | undefined {
    if (typeof cell === 'string') return fromText(cell);
    if (typeof cell === 'number' && (type === T.DOUBLE || (type === T.INT && (cell | 0) === cell))) return cell;
    if (typeof cell === 'number' && T.isDatetime(type)) {
      const dated = numberCell(String(cell), 'date', is1904);
      return typeof dated === 'object' && dated.kind !== 'clock' ? read(dated) : undefined;
    }
    if (typeof cell === 'object' && (cell.kind === 'date' || cell.kind === 'timestamp')) {
      if (T.isTimestamp(type)) return type === T.TIMESTAMP ? options.zone.toInstant(cell.micros) : cell.micros;
      if (type === T.DATE && cell.kind === 'date') return daysIn(cell.micros);
    }
    if (typeof cell === 'object' && cell.kind === 'duration' && type.kind === 'dayTimeInterval') return cell.micros;
    const text = textOfCell(cell);
    return text === null ? null : plain(text);
  };
}
