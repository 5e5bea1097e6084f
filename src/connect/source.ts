import type { Batches, Table } from '../columns/table.js';
import { arriving } from '../columns/waiting.js';
import { SparkError } from '../errors/index.js';
import type { ScanRequest, Source, Split } from '../plan/source.js';
import type { Remote } from './remote.js';

/** Runs a query on the server for these of its columns, by their places. It is interrupted when it is closed. */
export type Fetch = (columns: readonly number[]) => AsyncIterable<Table>;

/** Rows that a cluster computes: a table, files or SQL text there, or the part of a query below its JavaScript. */
export class ClusterSource implements Source {
  /** A guess, so that a join builds its hash table from a small local side. */
  readonly rows = 1_000_000;
  waits = false;
  #read?: (request: ScanRequest) => Batches;

  constructor(
    readonly label: string,
    /** What a frame's leaf stands for on its server. */
    readonly remote?: Remote,
  ) {}

  /** Has each read stream its rows from the server. */
  stream(fetch: Fetch): void {
    this.waits = true;
    this.#read = ({ columns }) => arriving(fetch(columns));
  }

  /** Fetches these columns now, for a query that reads the rows twice or where it cannot pause. */
  async hold(fetch: Fetch, held: readonly number[]): Promise<void> {
    const batches: Table[] = [];
    for await (const batch of fetch(held)) batches.push(batch);
    this.#read = ({ columns }) =>
      batches.map(({ length, vectors }) => ({ length, vectors: columns.map(column => vectors[held.indexOf(column)]) }));
  }

  splits(): readonly Split[] {
    return [{}];
  }

  read(_: Split, request: ScanRequest): Batches {
    if (this.#read) return this.#read(request);
    throw new SparkError(
      'CONNECT.FRAME_ON_CLUSTER',
      "A local frame cannot read a cluster's frame in a subquery or a view. Start the query from the cluster's frame, or join the two.",
    );
  }
}
