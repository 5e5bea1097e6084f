import type { MessagePort } from 'node:worker_threads';
import type { Table } from '../../columns/table.js';

// A job's threads share an array of counters, with these places.

/** The next task that nobody has taken. */
export const NEXT = 0;
/** 1 once the main thread wants no more. */
export const STOPPED = 1;
/** Rises with each message to the main thread, which waits on it. */
export const POSTED = 2;
/** Rises with each step that a worker takes, which shows that it lives. */
export const STEPS = 3;
/** From here, one for each worker: the kilobytes that it has sent and the main thread has not yet handed on. */
export const UNREAD = 4;

export interface JobMessage {
  readonly name: string;
  /** The job's state, and the settings and the clock of its query, as `encode` gives them. */
  readonly encoded: unknown;
  readonly count: number;
  readonly counters: Int32Array;
  /** The place of this worker's unread kilobytes, and how many it may have. */
  readonly unread: number;
  readonly mostUnread: number;
  readonly port: MessagePort;
}

/** A worker never sends an error. The main thread runs a failed task again, and so meets the error itself. */
export type TaskMessage =
  | { readonly task: number; readonly batch: Table; readonly kilobytes: number }
  | { readonly task: number; readonly outcome: 'done' | 'failed' };
