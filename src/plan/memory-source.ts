import type { Batches, Table } from '../columns/table.js';
import type { ScanRequest, Source, Split } from './source.js';

interface Block extends Split {
  readonly index: number;
}

/** Rows that are in memory, as a list of batches. */
export class MemorySource implements Source<Block> {
  readonly label = 'rows in memory';

  constructor(readonly batches: readonly Table[]) {}

  get rows(): number {
    return this.batches.reduce((sum, batch) => sum + batch.length, 0);
  }

  splits(): readonly Block[] {
    return this.batches.map(({ length }, index) => ({ rows: length, index }));
  }

  read({ index }: Block, { columns }: ScanRequest): Batches {
    const { length, vectors } = this.batches[index];
    return [{ length, vectors: columns.map(column => vectors[column]) }];
  }
}
