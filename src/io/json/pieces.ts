import { BATCH_ROWS } from '../../columns/table.js';
import type { SplitReader } from '../../plan/source.js';
import { FormatOptions, type OptionData } from '../../values/record/options.js';
import { type Piece, type PieceState, pieceReaderOf } from '../text/pieces.js';
import { fieldsFrom } from '../text/portable.js';
import { JsonDecoder, judgedFields } from './decoder.js';
import { cutterOf, type Form } from './form.js';
import { RecordReading } from './records.js';

/** All that a load learnt of some JSON files, as plain data. */
export interface JsonState {
  readonly fields: string;
  readonly forms: readonly Form[];
  readonly options: OptionData;
}

export function readerOf(state: JsonState & PieceState): SplitReader<Piece> {
  const [options, fields] = [FormatOptions.from(state.options), fieldsFrom(state.fields)];
  return pieceReaderOf(state, (piece, { columns }) => {
    const form = state.forms[piece.file];
    const cutter = cutterOf(form, options, piece, piece.end === state.files[piece.file].size);
    const reading = new RecordReading(form, cutter, options, piece.isFirst);
    const wanted = columns.map(column => fields[column]);
    const decoder = JsonDecoder.of(judgedFields(fields, wanted, options), options, piece.rows ?? BATCH_ROWS);
    return {
      add(bytes, isLast) {
        for (const records of reading.batchesOf(bytes, isLast)) decoder.add(records);
        return decoder.length;
      },
      finish: () => ({
        length: decoder.length,
        vectors: wanted.map(field => decoder.columns[decoder.fields.indexOf(field)].finish()),
      }),
    };
  });
}
