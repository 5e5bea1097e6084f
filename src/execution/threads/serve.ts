import { isTable } from '../../columns/table.js';
import { internalError } from '../../errors/index.js';
import type { Settings } from '../../values/settings.js';
import type { Long } from '../../values/value.js';
import type { Context } from '../execution.js';
import type { TaskRunner } from '../tasks.js';
import { sentBatch } from './batches.js';
import { decode } from './encode.js';
import { type JobMessage, NEXT, POSTED, STEPS, STOPPED, type TaskMessage } from './protocol.js';

/** Makes the runner of a job's tasks from its state. */
export type Job = (state: never, context: Context) => TaskRunner | Promise<TaskRunner>;

function notHere(): never {
  throw internalError('A worker met an expression that needs the main thread');
}

const { waitAsync } = Atomics as unknown as { waitAsync(...args: Parameters<typeof Atomics.wait>): { value: unknown } };

/** Works on one job in a worker thread. While its rows wait to be read, other jobs have the thread. */
export async function serve(
  jobs: Readonly<Record<string, Job>>,
  { name, encoded, count, counters, unread, mostUnread, port }: JobMessage,
): Promise<void> {
  const isStopped = (): boolean => Atomics.load(counters, STOPPED) === 1;
  const isOver = (): boolean => isStopped() || Atomics.load(counters, NEXT) >= count;
  const post = (message: TaskMessage, buffers: ArrayBuffer[] = []): void => {
    port.postMessage(message, buffers);
    Atomics.add(counters, POSTED, 1);
    Atomics.notify(counters, POSTED);
  };
  let task = -1;
  try {
    if (isOver()) return;
    const { root, dictionaries } = decode<{ state: never; settings: Settings; now: Long }>(encoded);
    const known = new Map(dictionaries.map((texts, index) => [texts, index]));
    const run = await jobs[name](root.state, {
      settings: root.settings,
      now: root.now,
      pauses: false,
      outer: notHere,
      subquery: notHere,
    });
    while (!isOver()) {
      task = Atomics.add(counters, NEXT, 1);
      if (task >= count) return;
      for (const step of run(task)) {
        Atomics.add(counters, STEPS, 1);
        if (step instanceof Promise) await step;
        if (isStopped()) return;
        if (!isTable(step) || step.length === 0) continue;
        const { batch, buffer } = sentBatch(step, known);
        const kilobytes = Math.ceil(
          buffer.byteLength / 1024 + (batch.vectors.some(vector => vector.layout === 'values') ? step.length / 16 : 0),
        );
        Atomics.add(counters, unread, kilobytes);
        post({ task, batch, kilobytes }, [buffer]);
        for (
          let held = Atomics.load(counters, unread);
          held > mostUnread && !isStopped();
          held = Atomics.load(counters, unread)
        )
          await waitAsync(counters as never, unread, held as never, 1000).value;
      }
      post({ task, outcome: 'done' });
    }
  } catch {
    if (task >= 0) post({ task, outcome: 'failed' });
  } finally {
    port.close();
  }
}
