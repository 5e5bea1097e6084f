import { BATCH_ROWS } from '../../columns/table.js';
import type { SplitReader } from '../../plan/source.js';
import { FormatOptions, type OptionData } from '../../values/record/options.js';
import { type Piece, type PieceState, pieceReaderOf } from '../text/pieces.js';
import { fieldsFrom } from '../text/portable.js';
import { CsvDecoder, type CsvField } from './decoder.js';
import { RowMaker, type Shape } from './records.js';
import { RecordScanner } from './scanner.js';

/** All that a load learnt of some CSV files, as plain data. */
export interface CsvState {
  readonly fields: string;
  readonly columns: readonly Pick<CsvField, 'place' | 'convention'>[];
  readonly shapes: readonly Shape[];
  readonly options: OptionData;
}

export function readerOf(state: CsvState & PieceState): SplitReader<Piece> {
  const options = FormatOptions.from(state.options);
  const maker = new RowMaker(options);
  const fields = fieldsFrom(state.fields).map(({ name, dataType }, i) => ({
    ...state.columns[i],
    name,
    type: dataType,
  }));
  return pieceReaderOf(state, (piece, { columns }) => {
    const shape = state.shapes[piece.file];
    const scanner = new RecordScanner(shape.syntax, piece.line);
    const wanted = columns.map(column => fields[column]);
    const decoder = new CsvDecoder(fields, wanted, options, piece.rows ?? BATCH_ROWS);
    let rows = 0;
    return {
      add(bytes, isLast) {
        scanner.scan(bytes, isLast);
        rows += decoder.add(maker.rowsOf(scanner, shape));
        return rows;
      },
      finish: () => decoder.finish(),
    };
  });
}
