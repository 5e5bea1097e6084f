import type { MessagePort, Worker } from 'node:worker_threads';
import type { Table, Vector } from '../../columns/table.js';
import type { Settings } from '../../values/settings.js';
import type { Errand } from '../host/host.js';
import { workers } from '../host/modules.js';
import { receivedBatch, sentBatch } from './batches.js';
import { workersFor } from './pool.js';

export interface ErrandMessage {
  readonly errand: Errand;
  readonly port: MessagePort;
}

/** One to work on, and one that waits for it. */
const MOST_OPEN = 2;
/** A worker that has not answered by then is left to itself. */
const PATIENCE_MILLIS = 2000;

const open = new WeakMap<Worker, number>();

const isOffHeap = (vector: Vector): boolean =>
  vector.layout !== 'values' && (!('children' in vector) || vector.children.every(isOffHeap));

export function sendErrand(errand: Errand, settings: Settings): Promise<unknown> | undefined {
  const worker = workersFor(settings).find(own => (open.get(own) ?? 0) < MOST_OPEN);
  if (!worker || !errand.tables.every(({ vectors }) => vectors.every(isOffHeap))) return undefined;
  const sent = errand.tables.map(table => sentBatch(table, new Map()));
  const { port1: answers, port2: port } = new (workers().MessageChannel)();
  const message: ErrandMessage = { errand: { ...errand, tables: sent.map(({ batch }) => batch) }, port };
  worker.postMessage(message, [port, ...sent.map(({ buffer }) => buffer)]);
  open.set(worker, (open.get(worker) ?? 0) + 1);
  return new Promise(resolve => {
    const timer = setTimeout(() => answers.close(), PATIENCE_MILLIS);
    answers.once('message', resolve);
    answers.once('close', () => {
      clearTimeout(timer);
      open.set(worker, open.get(worker)! - 1);
      resolve(undefined);
    });
  });
}

/** Does an errand in a worker. If it fails, the main thread hears nothing, and meets the error by itself. */
export async function serveErrand(
  work: (name: string, state: unknown, tables: readonly Table[]) => Promise<unknown>,
  { errand: { name, state, tables }, port }: ErrandMessage,
): Promise<void> {
  try {
    port.postMessage(
      await work(
        name,
        state,
        tables.map(table => receivedBatch(table, [])),
      ),
    );
  } catch {
  } finally {
    port.close();
  }
}
