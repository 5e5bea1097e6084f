import type { Batches, Table } from '../../columns/table.js';
import { type Reader, readerOf } from '../../columns/vector.js';
import type { ScanRequest, Source } from '../../plan/source.js';
import type { Execution } from '../execution.js';
import { type Block, type Columns, SpillFile } from './file.js';

/** A window's frames move on at a few places at once. */
const CACHED_BLOCKS = 8;

/** Rows on disk, which can be read as often as needed. */
export class SpilledRows implements Source<Block> {
  readonly label = 'SpilledRows';
  rows = 0;
  private readonly file: SpillFile;
  private readonly blocks: Block[] = [];
  private readonly starts: number[] = [];

  constructor(columns: Columns, execution: Execution) {
    this.file = new SpillFile(columns, execution);
  }

  add(batch: Table): void {
    for (const block of this.file.write(batch)) {
      this.blocks.push(block);
      this.starts.push(this.rows);
      this.rows += block.rows;
    }
  }

  splits(): readonly Block[] {
    return this.blocks;
  }

  read(block: Block, { columns }: ScanRequest): Batches {
    const { length, vectors } = this.file.read(block);
    return [{ length, vectors: columns.map(column => vectors[column]) }];
  }

  all(): Generator<Table, void, void> {
    return this.file.readAll(this.blocks);
  }

  /** Reads any row of a column, and is fast while the rows asked for lie near a few others. */
  reader(column: number): Reader {
    const cached: { start: number; end: number; read: Reader }[] = [];
    return row => {
      let place = cached.findIndex(({ start, end }) => row >= start && row < end);
      if (place < 0) {
        const index = this.starts.findLastIndex(start => start <= row);
        const [start, block] = [this.starts[index], this.blocks[index]];
        place =
          cached.push({ start, end: start + block.rows, read: readerOf(this.file.read(block).vectors[column]) }) - 1;
      }
      if (place > 0) cached.unshift(...cached.splice(place, 1));
      if (cached.length > CACHED_BLOCKS) cached.pop();
      return cached[0].read(row - cached[0].start);
    };
  }

  close(): void {
    this.file.close();
  }
}
