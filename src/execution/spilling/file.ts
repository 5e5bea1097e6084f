import { flatNested, flatTexts } from '../../columns/compact.js';
import { packed } from '../../columns/pack.js';
import { tableBytes } from '../../columns/sizes.js';
import type { Table, Vector } from '../../columns/table.js';
import { slicesOf } from '../../columns/take.js';
import { textsOf, textVector } from '../../columns/texts.js';
import { SparkError } from '../../errors/index.js';
import type { DataType } from '../../types/index.js';
import type { Execution } from '../execution.js';
import { fs, v8 } from '../host/modules.js';
import { onDisk, openFile } from './folder.js';

export type Columns = readonly { readonly type: DataType }[];

/** Where some rows lie in a file. */
export interface Block {
  readonly position: number;
  readonly bytes: number;
  readonly rows: number;
}

/** A text column as it is stored: its rows' bytes end to end. */
interface StoredTexts {
  readonly layout: 'text' | 'binary';
  readonly nulls: Uint8Array | null;
  readonly bytes: Uint8Array;
  readonly ends: Int32Array;
}

function storable(vector: Vector): unknown {
  if ('children' in vector) {
    const flat = flatNested(vector);
    return { ...flat, children: flat.children.map(storable) };
  }
  if (!('dictionary' in vector)) return vector;
  const { bytes, starts, ends, distinct } = vector.dictionary;
  if (starts.length * 4 <= vector.data.length && bytes.length <= vector.data.length * 16)
    return { ...vector, dictionary: { bytes, starts, ends, distinct } };
  const flat = flatTexts(vector).dictionary;
  return {
    layout: vector.layout,
    nulls: vector.nulls,
    bytes: flat.bytes,
    ends: flat.ends.subarray(0, vector.data.length),
  } satisfies StoredTexts;
}

function restored(stored: Vector | StoredTexts): Vector {
  if ('children' in stored) return { ...stored, children: stored.children.map(restored) };
  if (!('ends' in stored)) return stored;
  const offsets = new Int32Array(stored.ends.length + 1);
  offsets.set(stored.ends, 1);
  return textVector(textsOf(stored.bytes, offsets), stored.ends.length, stored.nulls, stored.layout);
}

/** Blocks of rows in a temporary file, in V8's own form, since only this process reads them. */
export class SpillFile {
  private file?: ReturnType<typeof openFile>;
  private size = 0;
  /** A merge or a join reads a block of many runs at once, so each is a small part of the budget. */
  readonly blockBytes: number;

  constructor(
    private readonly columns: Columns,
    private readonly execution: Execution,
  ) {
    this.blockBytes = Math.min(Math.max(execution.memory.limit / 512, 2 ** 14), 2 ** 21);
  }

  write(table: Table): Block[] {
    const flat = {
      length: table.length,
      vectors: table.vectors.map((vector, place) => packed(this.columns[place].type, vector)),
    };
    const rows = Math.ceil(table.length / Math.ceil((tableBytes(flat) + 1) / this.blockBytes));
    return [...slicesOf(flat, rows)].map(({ length, vectors }) => {
      const bytes = v8().serialize(vectors.map(storable));
      const block = { position: this.size, bytes: bytes.length, rows: length };
      this.file ??= openFile(this.execution);
      for (let done = 0; done < bytes.length; )
        done += onDisk(this.execution, () =>
          fs().writeSync(this.file!.handle, bytes, done, bytes.length - done, block.position + done),
        );
      this.size += bytes.length;
      return block;
    });
  }

  read({ position, bytes: length, rows }: Block): Table {
    const bytes = Buffer.allocUnsafeSlow(length);
    for (let done = 0; done < length; ) {
      const count = onDisk(this.execution, () =>
        fs().readSync(this.file!.handle, bytes, done, length - done, position + done),
      );
      if (count === 0)
        throw new SparkError('SPILL_FAILED', 'A spill file was cut short while its query ran. Run the query again.');
      done += count;
    }
    return { length: rows, vectors: (v8().deserialize(bytes) as (Vector | StoredTexts)[]).map(restored) };
  }

  *readAll(blocks: readonly Block[]): Generator<Table, void, void> {
    for (const block of blocks) yield this.read(block);
  }

  close(): void {
    this.file?.close();
  }
}
