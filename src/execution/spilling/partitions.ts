import { concatTables } from '../../columns/concat.js';
import { tableBytes } from '../../columns/sizes.js';
import type { Steps } from '../../columns/steps.js';
import type { Table } from '../../columns/table.js';
import { sliceRows, takeRows } from '../../columns/take.js';
import type { Execution } from '../execution.js';
import { groupedRows } from '../joining/join-index.js';
import { kept } from '../sinks.js';
import { type Block, type Columns, SpillFile } from './file.js';

const BITS = 6;
export const PARTITIONS = 2 ** BITS;

/** Rows on disk, dealt out by a hash. Each partition keeps their order. */
export class Partitions {
  private readonly file: SpillFile;
  private readonly blocks = Array.from({ length: PARTITIONS }, (): Block[] => []);
  /** Batches in the order of their partitions, which wait until they make blocks of some size. */
  private waiting: { table: Table; starts: Int32Array }[] = [];
  private bytes = 0;

  constructor(
    private readonly columns: Columns,
    execution: Execution,
  ) {
    this.file = new SpillFile(columns, execution);
  }

  *add(batch: Table, hashes: Int32Array): Steps {
    const { starts, rows } = yield* groupedRows(
      hashes.map(hash => hash >>> (32 - BITS)),
      PARTITIONS,
    );
    const table = kept(this.columns, takeRows(batch, rows));
    this.waiting.push({ table, starts });
    this.bytes += tableBytes(table);
    if (this.bytes > this.file.blockBytes * 16) yield* this.flush();
  }

  *flush(): Steps {
    for (const [index, blocks] of this.blocks.entries()) {
      const parts = this.waiting
        .map(({ table, starts }) => sliceRows(table, starts[index], starts[index + 1]))
        .filter(part => part.length > 0);
      if (parts.length === 0) continue;
      blocks.push(...this.file.write(concatTables(this.columns, parts)));
      yield null;
    }
    [this.waiting, this.bytes] = [[], 0];
  }

  rowsIn(index: number): number {
    return this.blocks[index].reduce((sum, block) => sum + block.rows, 0);
  }

  bytesIn(index: number): number {
    return this.blocks[index].reduce((sum, block) => sum + block.bytes, 0);
  }

  read(index: number): Generator<Table, void, void> {
    return this.file.readAll(this.blocks[index]);
  }

  close(): void {
    this.file.close();
  }
}
