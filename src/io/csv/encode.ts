import { viewOf } from '../../columns/bytes.js';
import { packed, readerOf } from '../../columns/index.js';
import type { Vector } from '../../columns/table.js';
import * as T from '../../types/index.js';
import { textOf } from '../../values/cast/value-text.js';
import { csvDialectOf } from '../../values/csv/dialect.js';
import { fieldWriterOf } from '../../values/record/field-text.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Value } from '../../values/value.js';
import { ByteSink } from '../output/byte-sink.js';
import { withExactTimes } from '../output/exact-times.js';
import { CELL_ROOM, PLAIN_CHARACTERS, plainCellOf } from '../output/plain-cells.js';
import type { RowEncoderOf } from '../output/row-encoders.js';
import { Quoter } from './quoting.js';
import { sheetInteger, sheetText } from './spreadsheet.js';

/** Gives the text of a value before it gets its quotes. */
export function valueWriterOf(type: T.DataType, options: FormatOptions): (value: Value) => string {
  const write = withExactTimes(type, options, exact => fieldWriterOf(type, exact));
  if (!options.flag('spreadsheet')) return write;
  if (T.isIntegral(type) || (type.kind === 'decimal' && type.scale === 0)) return value => sheetInteger(write(value));
  if (T.isNumeric(type)) return write;
  // Excel reads a time only with a space before it and no zone after it.
  const hasPattern = options.get(type === T.TIMESTAMP ? 'timestampFormat' : 'timestampNTZFormat') !== undefined;
  const style = { timeZone: options.timeZone, nullText: '', special: () => undefined };
  const text = T.isTimestamp(type) && !hasPattern ? textOf(type, style) : write;
  return value => sheetText(text(value));
}

export const encoderOf: RowEncoderOf = (fields, options, { separator, isPart }) => {
  const { delimiter, quote } = csvDialectOf(options, true);
  const [quoter, sink, isSheet] = [new Quoter(options, separator), new ByteSink(), options.flag('spreadsheet')];
  const nullText = quoter.quoted(null);
  const writers = fields.map(({ dataType }) => valueWriterOf(dataType, options));
  const arePlainBare = !isSheet && !quoter.quotesAll && !PLAIN_CHARACTERS.test(quoter.special);
  // A row of nulls would be taken for a blank one, and left out.
  const hasBlank = nullText === '' && (!isPart || fields.length === 1);
  const nullRow = fields.map(() => quote + quote).join(delimiter);
  const mark = delimiter.length === 1 && delimiter < '\x80' ? delimiter.charCodeAt(0) : -1;

  function cellOf(given: Vector, column: number): (row: number) => void {
    const { dataType } = fields[column];
    const vector = packed(dataType, given);
    const { nulls } = vector;
    if (vector.layout === 'text' && !isSheet) {
      const [{ data }, { bytes, starts, ends }] = [vector, vector.dictionary];
      const view = viewOf(bytes);
      return row => {
        if (nulls !== null && nulls[row] === 1) sink.text(nullText);
        else quoter.write(sink, bytes, view, starts[data[row]], ends[data[row]]);
      };
    }
    const [read, write] = [readerOf(vector), writers[column]];
    const slowly = (row: number): void => {
      const value = read(row);
      sink.text(value === null ? nullText : quoter.quoted(write(value)));
    };
    const plain = arePlainBare && plainCellOf(dataType, vector, options);
    if (!plain) return slowly;
    return row => {
      if ((nulls !== null && nulls[row] === 1) || !plain(sink, row)) slowly(row);
    };
  }

  return ({ length, vectors }) => {
    const cells = vectors.map(cellOf);
    for (let row = 0; row < length; row++) {
      const start = sink.at;
      let filled = 0;
      for (let column = 0; column < cells.length; column++) {
        if (column > 0 && mark < 0) sink.text(delimiter);
        sink.reserve(CELL_ROOM);
        if (column > 0 && mark >= 0) sink.byte(mark);
        const before = sink.at;
        cells[column](row);
        filled |= sink.at - before;
      }
      if (filled === 0 && hasBlank) {
        sink.at = start;
        sink.text(nullRow);
      }
      sink.text(separator);
    }
    return sink.take();
  };
};
