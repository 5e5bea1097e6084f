import { viewOf } from '../../columns/bytes.js';
import { checkNesting } from '../../errors/limits.js';
import { startsWith } from '../source/input.js';
import { bytesAt, type Steps, type Stored } from '../source/stored.js';
import { FlatTable } from './flatbuffer.js';
import { Type } from './type-ids.js';
import type { ArrowField, ArrowType } from './types.js';

// Finds where everything lies in Arrow IPC, by the slots of its `Schema.fbs`, `Message.fbs` and `File.fbs`.

export const FILE_MARK = Array.from('ARROW1', letter => letter.charCodeAt(0));
export const STREAM_MARK = [0xff, 0xff, 0xff, 0xff];
const [SCHEMA, DICTIONARY_BATCH, RECORD_BATCH] = [1, 2, 3];

/** A record batch, or a batch of a dictionary's entries. */
export interface BatchPlace {
  readonly rows: number;
  /** Where its body starts in the file. */
  readonly start: number;
  /** The length and the number of nulls of each field, parents first. */
  readonly nodes: readonly number[];
  /** The offset in the body and the length of each buffer. */
  readonly buffers: readonly number[];
  /** The number of data buffers of each field of views. */
  readonly variadic: readonly number[];
  readonly codec: 'lz4' | 'zstd' | undefined;
  /** The batches of each dictionary, by its id. */
  readonly dictionaries: ReadonlyMap<number, readonly BatchPlace[]>;
}

export interface FileLayout {
  readonly fields: readonly ArrowField[];
  readonly batches: readonly BatchPlace[];
}

const integerType = (table: FlatTable | undefined): ArrowType => ({
  typeId: Type.Int,
  bitWidth: table?.number(0, 4) ?? 32,
  signed: table?.number(1, 1) !== 0,
});

function detailsOf(typeId: number, table: FlatTable): Partial<ArrowType> {
  switch (typeId) {
    case Type.Int:
      return integerType(table);
    case Type.Float:
      return { precision: table.number(0, 2) };
    case Type.Decimal:
      return { precision: table.number(0, 4), scale: table.number(1, 4), bitWidth: table.number(2, 4, 128) };
    case Type.Timestamp:
      return { unit: table.number(0, 2), timezone: table.text(1) };
    case Type.Time:
      return { unit: table.number(0, 2, 1), bitWidth: table.number(1, 4, 32) };
    case Type.Date:
    case Type.Duration:
      return { unit: table.number(0, 2, 1) };
    case Type.Interval:
    case Type.Union:
      return { unit: table.number(0, 2) };
    case Type.FixedSizeBinary:
    case Type.FixedSizeList:
      return { stride: table.number(0, 4) };
    default:
      return {};
  }
}

function fieldOf(field: FlatTable, depth: number): ArrowField {
  checkNesting(depth >> 1, 'The Arrow schema');
  const [typeId, details, coding] = [field.number(2, 1), field.table(3), field.table(4)];
  const children = field.tables(5).map(child => fieldOf(child, depth + 1));
  const type = { typeId, ...(details && detailsOf(typeId, details)), children };
  return {
    name: field.text(0),
    nullable: true,
    type: coding
      ? { typeId: Type.Dictionary, dictionary: type, id: coding.number(0, 8), indices: integerType(coding.table(1)) }
      : type,
    metadata: new Map(field.tables(6).map(entry => [entry.text(0), entry.text(1)])),
  };
}

function fieldsOf(schema: FlatTable | undefined): ArrowField[] {
  if (!schema) throw new TypeError('it has no schema');
  if (schema.number(0, 2) !== 0) throw new TypeError('it is big-endian');
  return schema.tables(1).map(field => fieldOf(field, 0));
}

interface Message {
  readonly kind: number;
  readonly header: FlatTable;
  readonly start: number;
  readonly end: number;
}

/** The message at a place, or nothing at the end of a stream. */
function* messageAt(file: Stored, place: number): Steps<Message | undefined> {
  if (place === file.size) return undefined;
  const prefix = yield* bytesAt(file, place, place + 8);
  // Before Arrow 0.15 the size came with no mark.
  const skipped = startsWith(prefix, STREAM_MARK) ? 8 : 4;
  if (prefix.length < skipped) throw new RangeError('it is cut short');
  const size = viewOf(prefix).getUint32(skipped - 4, true);
  if (size === 0) return undefined;
  const start = place + skipped + size;
  const message = start <= file.size ? FlatTable.rootOf(yield* bytesAt(file, place + skipped, start)) : undefined;
  const [header, end] = [message?.table(2), start + (message?.number(3, 8) ?? 0)];
  if (!header || end < start || end > file.size) throw new RangeError('it is cut short');
  return { kind: message!.number(1, 1), header, start, end };
}

function batchOf(
  batch: FlatTable | undefined,
  { start, end }: Message,
  dictionaries: BatchPlace['dictionaries'],
): BatchPlace {
  if (!batch) throw new TypeError('a dictionary has no entries');
  const [rows, nodes, buffers, compression] = [
    batch.number(0, 8),
    batch.longs(1, 2),
    batch.longs(2, 2),
    batch.table(3),
  ];
  const isOutside = (size: number, i: number): boolean =>
    size < 0 || (i % 2 === 1 && buffers[i - 1] + size > end - start);
  if (rows < 0 || nodes.some((count, i) => count < 0 && i % 2 === 0) || buffers.some(isOutside))
    throw new RangeError('it points outside its buffers');
  const codec = compression && (compression.number(0, 1) === 0 ? 'lz4' : 'zstd');
  return { rows, start, nodes, buffers, variadic: batch.longs(4), codec, dictionaries };
}

/** A stream has its dictionaries before their batches. A file may not, so they are taken from its footer first. */
export function* layoutOf(file: Stored): Steps<FileLayout> {
  const batches: BatchPlace[] = [];
  let dictionaries = new Map<number, readonly BatchPlace[]>();
  const isFile = startsWith(yield* bytesAt(file, 0, 8), FILE_MARK);
  const add = (message: Message | undefined): void => {
    if (message?.kind === RECORD_BATCH) batches.push(batchOf(message.header, message, dictionaries));
    else if (message?.kind === DICTIONARY_BATCH) {
      const [id, isDelta] = [message.header.number(0, 8), message.header.number(2, 1) !== 0];
      const entries = batchOf(message.header.table(1), message, dictionaries);
      // In a stream, the batches before keep the dictionary that they had.
      if (!isFile) dictionaries = new Map(dictionaries);
      dictionaries.set(id, [...((isDelta && dictionaries.get(id)) || []), entries]);
    } else throw new TypeError('it has a message that is neither rows nor a dictionary');
  };
  if (!isFile) {
    const schema = yield* messageAt(file, 0);
    const fields = fieldsOf(schema?.kind === SCHEMA ? schema.header : undefined);
    for (let message = yield* messageAt(file, schema!.end); message; message = yield* messageAt(file, message.end)) {
      add(message);
      yield null;
    }
    return { fields, batches };
  }
  const tail = yield* bytesAt(file, file.size - 10, file.size);
  if (!startsWith(tail, FILE_MARK, 4)) throw new RangeError('it is cut short');
  const footer = FlatTable.rootOf(
    yield* bytesAt(file, file.size - 10 - viewOf(tail).getUint32(0, true), file.size - 10),
  );
  const blocks = [...footer.longs(2, 3, 1), ...footer.longs(3, 3, 1)];
  for (let block = 0; block < blocks.length; block += 3) {
    add(yield* messageAt(file, blocks[block]));
    yield null;
  }
  return { fields: fieldsOf(footer.table(1)), batches };
}
