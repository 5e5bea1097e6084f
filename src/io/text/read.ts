import { AnalysisError } from '../../errors/index.js';
import { checkValueLength } from '../../errors/limits.js';
import type { SplitReader } from '../../plan/source.js';
import { field, STRING } from '../../types/index.js';
import { pacer } from '../batches.js';
import { TextColumn } from '../columns/text-column.js';
import type { FormatReader, Loaded, ReadRequest } from '../format.js';
import { Utf8Reading } from '../source/encoding.js';
import { type Input, joinBytes } from '../source/input.js';
import { type Cutter, LineCutter } from './cutter.js';
import { openedPieces, type Piece, type PieceState, Pieces, pieceReaderOf, staysInPlace, stepsOf } from './pieces.js';

function addLines(column: TextColumn, { bytes, starts, ends, count }: Cutter): void {
  for (let line = 0; line < count; line++) column.add(bytes, starts[line], ends[line]);
}

export function readerOf(state: PieceState & { readonly separator: string | undefined }): SplitReader<Piece> {
  return pieceReaderOf(state, ({ rows }, { columns }) => {
    const [cutter, column] = [new LineCutter(state.separator), new TextColumn(rows)];
    return {
      add(bytes, isLast) {
        cutter.cut(bytes, isLast);
        addLines(column, cutter);
        return column.length;
      },
      finish: () => ({ length: column.length, vectors: columns.map(() => column.finish()) }),
    };
  });
}

async function wholeFiles(inputs: readonly Input[], { options, onRows }: ReadRequest): Promise<Omit<Loaded, 'fields'>> {
  const column = new TextColumn(inputs.length, false);
  for (const input of inputs) {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of new Utf8Reading(input, options).chunks()) {
      chunks.push(chunk);
      size += chunk.length;
      checkValueLength(size, 'The option wholeText');
    }
    column.add(joinBytes(chunks), 0, size);
    onRows(column.length);
  }
  return { table: { length: column.length, vectors: [column.finish()] }, counts: inputs.map(() => 1) };
}

async function linesOf(inputs: readonly Input[], request: ReadRequest, keeps: boolean): Promise<[Pieces, TextColumn]> {
  const [pieces, pause] = [new Pieces(inputs), pacer()];
  let column: TextColumn | undefined;
  for (const [file, input] of inputs.entries()) {
    const [reading, cutter] = [new Utf8Reading(input, request.options), new LineCutter(request.options.get('lineSep'))];
    for await (const [bytes, isLast] of stepsOf(reading.chunks())) {
      cutter.cut(bytes, isLast);
      pieces.add(file, reading, cutter, cutter.count, isLast);
      if (keeps) {
        column ??= new TextColumn(pieces.expectedRows(cutter.count, cutter.offset));
        addLines(column, cutter);
      }
      request.onRows(pieces.length);
      await pause();
    }
  }
  return [pieces, column ?? new TextColumn()];
}

export const read: FormatReader = async (inputs, request) => {
  const { options, schema } = request;
  const fields = schema?.fields ?? [field('value', STRING)];
  if (fields.length !== 1 || fields[0].dataType.kind !== 'string') {
    throw new AnalysisError(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      'Text is read as one STRING column. Leave the schema out.',
    );
  }
  const separator = options.get('lineSep');
  if (separator === '') throw options.invalid('lineSep', 'at least one character');
  if (options.flag('wholeText')) return { fields, ...(await wholeFiles(inputs, request)) };
  if (await staysInPlace(inputs, request)) {
    const [pieces] = await linesOf(inputs, request, false);
    const format = { label: 'text', reader: 'text', state: { separator }, readerOf, isCounted: true };
    if (pieces.areInFiles) return openedPieces(inputs, fields, pieces, format);
  }
  const [{ length, counts }, column] = await linesOf(inputs, request, true);
  return { fields, table: { length, vectors: [column.finish()] }, counts };
};
