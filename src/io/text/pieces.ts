import { sliceRows } from '../../columns/index.js';
import { BATCH_BYTES, BATCH_ROWS, type Batches, type Table } from '../../columns/table.js';
import type { ScanRequest, SplitReader } from '../../plan/source.js';
import type { StructField } from '../../types/index.js';
import type { FileSplit, Opened, ReadRequest } from '../format.js';
import { compressionShown } from '../source/decompress.js';
import type { Utf8Reading } from '../source/encoding.js';
import { CHUNK_BYTES, type Input, joinBytes } from '../source/input.js';
import { readsInPlace } from '../source/keep.js';
import { bytesAt, mustWait, type Stored } from '../source/stored.js';

// A load goes through a text file once, to learn its types and where its records begin. It can then be read in pieces.

/** Small enough for a step's cells to stay in the processor's cache while each column passes over them. */
export const STEP_BYTES = 2 ** 16;

/** The bytes of some whole records. */
export interface Piece extends FileSplit {
  readonly start: number;
  readonly end: number;
  /** Whether it starts its file. */
  readonly isFirst: boolean;
  /** The line at which it starts. */
  readonly line: number;
  /** Whether it starts among the items of a JSON array. */
  readonly inList?: boolean;
}

/** What finds the records in a text, as it stands after some of them. */
interface Position {
  readonly offset: number;
  readonly line: number;
  readonly inList?: boolean;
}

/** A text in steps. The last is marked, and has at least `tail` bytes if the text does. */
export async function* stepsOf(
  chunks: AsyncIterable<Uint8Array>,
  tail = 0,
): AsyncGenerator<[bytes: Uint8Array, isLast: boolean]> {
  let held: Uint8Array = new Uint8Array(0);
  for await (const chunk of chunks) {
    const isJoined = chunk.length < STEP_BYTES + tail;
    for (let at = 0; !isJoined && at < held.length; at += STEP_BYTES) yield [held.subarray(at, at + STEP_BYTES), false];
    held = isJoined && held.length > 0 ? joinBytes([held, chunk]) : chunk;
    for (; held.length >= 2 * STEP_BYTES + tail; held = held.subarray(STEP_BYTES))
      yield [held.subarray(0, STEP_BYTES), false];
  }
  yield [held, true];
}

/** Notes how files can be cut into pieces, while a load goes through them. */
export class Pieces {
  readonly list: Piece[] = [];
  /** The rows of each file. */
  readonly counts: number[];
  length = 0;
  /** Whether the text that was read is the files' own bytes, so that a piece can be found again. */
  areInFiles = true;
  private from: Position = { offset: 0, line: 1 };
  private rows = 0;

  constructor(private readonly inputs: readonly Input[]) {
    this.counts = inputs.map(() => 0);
  }

  /** Hears of a step that gave so many rows. */
  add(file: number, reading: Utf8Reading, { offset, line, inList }: Position, rows: number, isLast: boolean): void {
    const { from } = this;
    this.counts[file] += rows;
    this.length += rows;
    this.rows += rows;
    this.areInFiles &&= reading.isUnchanged;
    if (!isLast && this.rows < BATCH_ROWS * 0.75 && offset - from.offset < BATCH_BYTES) return;
    const [start, end] = [from.offset + reading.markLength, offset + reading.markLength];
    const isFirst = from.offset === 0;
    if (this.rows > 0)
      this.list.push({ file, start, end, isFirst, line: from.line, inList: from.inList, rows: this.rows });
    this.from = isLast ? { offset: 0, line: 1 } : { offset, line, inList };
    this.rows = 0;
  }

  /** A guess at the number of rows, from those of the first step. It is too low for compressed files. */
  expectedRows(rows: number, offset: number): number {
    const size = this.inputs.reduce((sum, input) => sum + input.size, 0);
    return Math.min(Math.ceil(rows * Math.max((size / Math.max(offset, STEP_BYTES)) * 1.05, 1)), 2 ** 26);
  }
}

/** More text than this may not fit the layout of one column. */
const MAX_KEPT_BYTES = 2 ** 31;

/** Whether to leave the rows in the files. Compressed text cannot be entered midway, and is always loaded. */
export async function staysInPlace(inputs: readonly Input[], request: ReadRequest): Promise<boolean> {
  const size = inputs.reduce((sum, input) => sum + input.size, 0);
  if (inputs.some(({ place }) => !place)) return false;
  for (const { name, size: length, read } of inputs) {
    if (compressionShown(name, await read(0, Math.min(4, length)))) return false;
  }
  return readsInPlace(inputs, request, size > MAX_KEPT_BYTES ? Number.POSITIVE_INFINITY : size);
}

/** Turns the bytes of one piece into the columns that a query needs. */
export interface PieceDecoder {
  /** Takes the next bytes, and gives the number of rows so far. */
  add(bytes: Uint8Array, isLast: boolean): number;
  finish(): Table;
}

/** What a thread needs to read pieces, apart from what its format adds. */
export interface PieceState {
  readonly files: readonly Stored[];
}

export function pieceReaderOf(
  { files }: PieceState,
  decoderOf: (piece: Piece, request: ScanRequest) => PieceDecoder,
): SplitReader<Piece> {
  return function* (piece, request): Batches {
    const [decoder, limit] = [decoderOf(piece, request), request.limit ?? Number.POSITIVE_INFINITY];
    const room = new Uint8Array(Math.min(CHUNK_BYTES, piece.end - piece.start));
    let rows = 0;
    for (let start = piece.start; start < piece.end && rows < limit; start += CHUNK_BYTES) {
      const end = Math.min(start + CHUNK_BYTES, piece.end);
      const bytes = yield* bytesAt(files[piece.file], start, end, length => room.subarray(0, length));
      for (let at = 0; at < bytes.length && rows < limit; at += STEP_BYTES) {
        rows = decoder.add(bytes.subarray(at, at + STEP_BYTES), start + at + STEP_BYTES >= piece.end);
        yield null;
      }
    }
    const table = decoder.finish();
    for (let start = 0; start < table.length; start += BATCH_ROWS) yield sliceRows(table, start, start + BATCH_ROWS);
  };
}

/** A format that is read in pieces. Its `reader` is an entry in `split-readers.ts`. */
interface PieceFormat<State> {
  readonly label: string;
  readonly reader: string;
  readonly state: State;
  readerOf(state: State & PieceState): SplitReader<Piece>;
  /** Whether each piece gives as many rows as the load counted. */
  readonly isCounted: boolean;
}

/** The files as a source, which reads them at each action. */
export function openedPieces<State>(
  inputs: readonly Input[],
  fields: readonly StructField[],
  pieces: Pieces,
  { label, reader, readerOf, isCounted, ...format }: PieceFormat<State>,
): Opened {
  const files = inputs.map(({ place }) => place!);
  const [state, waits] = [{ ...format.state, files }, mustWait(files)];
  const splits = isCounted ? pieces.list : pieces.list.map(piece => ({ ...piece, rows: undefined }));
  const source = {
    label,
    waits,
    rows: pieces.length,
    portable: waits ? undefined : { reader, state },
    splits: () => splits,
    read: readerOf(state) as SplitReader<FileSplit>,
  };
  return { fields, files, source };
}
