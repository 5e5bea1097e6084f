import type { Table } from '../../columns/table.js';
import type { Cluster } from '../../connect/cluster.js';
import type { FrameNode } from '../../syntax/query.js';
import {
  type AsyncOptions,
  type Backend,
  type Job,
  type PlanTexts,
  throwIfAborted,
  type WriteRequest,
} from '../session/backend.js';
import { stoppable } from './signal.js';
import { synchronousAction } from './synchronous.js';
import { writeOperation } from './write.js';

/** Runs frames on a Spark Connect server. */
export class ClusterBackend implements Backend {
  readonly isRemote = true;

  /** A session needs its backend before it has the state that its cluster is made from. */
  constructor(private readonly clusterOf: () => Cluster) {}

  execute({ action }: Job): never {
    throw synchronousAction(action);
  }

  stream({ action }: Job): never {
    throw synchronousAction(action);
  }

  async *streamAsync({ frame }: Job, { signal, onProgress }: AsyncOptions): AsyncGenerator<Table> {
    let [rowsRead, rowsReturned] = [0, 0];
    const onRows = (rows: number): void => {
      rowsRead += rows;
      onProgress?.({ rowsRead, rowsReturned });
    };
    try {
      for await (const batch of this.clusterOf().rows(frame, signal, onRows)) {
        rowsReturned += batch.length;
        yield batch;
      }
    } catch (error) {
      throwIfAborted(signal);
      throw error;
    }
    onRows(0);
    throwIfAborted(signal);
  }

  write({ frame }: Job, request: WriteRequest, { signal, onProgress }: AsyncOptions): Promise<void> {
    const cluster = this.clusterOf();
    let rowsRead = 0;
    const onRows = (rows: number): void => {
      rowsRead += rows;
      onProgress?.({ rowsRead, rowsReturned: 0 });
    };
    return stoppable(signal, async () => {
      const input = await cluster.relationWithRows(frame, signal, onRows);
      await cluster.run({ case: 'writeOperation', value: writeOperation(input, request) }, signal);
      onRows(0);
    });
  }

  explain(job: Job, analyze = false): PlanTexts {
    const { frame } = job;
    if (analyze) this.execute({ ...job, action: "explain('analyze')" });
    return this.clusterOf().explain(frame);
  }

  uncache({ id }: FrameNode): void {
    this.clusterOf().mirror.uncache(id);
  }
}
