import type { MessagePort } from 'node:worker_threads';
import { tableBytes } from '../../columns/sizes.js';
import { isTable, type Pause, type Table, type Texts } from '../../columns/table.js';
import { sliceRows } from '../../columns/take.js';
import type { Execution, Stream } from '../execution.js';
import { workers } from '../host/modules.js';
import type { TaskRunner, Tasks } from '../tasks.js';
import { receivedBatch } from './batches.js';
import { encode } from './encode.js';
import { workersFor } from './pool.js';
import { type JobMessage, NEXT, POSTED, STEPS, STOPPED, type TaskMessage, UNREAD } from './protocol.js';

/** If no worker has taken a step for this long, the one whose rows are awaited counts as dead. */
const DEAD_MILLIS = 2000;
const MAX_UNREAD_BYTES = 2 ** 24;
/** The place of the main thread's own unread kilobytes. */
const MAIN = UNREAD;

/** What has come of one task. */
interface Result {
  readonly batches: { batch: Table; kilobytes: number; unread: number }[];
  /** How many of its rows have been handed on. */
  given: number;
  outcome?: 'done' | 'failed';
}

/** The steps of a task that is run again, without the rows that were already given. */
function* after(steps: Iterable<Table | Pause>, given: number): Stream {
  let left = given;
  for (const step of steps) {
    yield isTable(step) ? sliceRows(step, Math.min(left, step.length), step.length) : step;
    if (isTable(step)) left = Math.max(left - step.length, 0);
  }
}

/** One job's workers, as the main thread sees them. */
class Crew {
  readonly counters: Int32Array;
  readonly results: Result[];
  readonly mostUnread: number;
  private readonly ports: MessagePort[];
  private lastSteps = -1;
  private lastMoved = 0;

  constructor(
    { count, job }: Tasks,
    encoded: unknown,
    private readonly dictionaries: readonly Texts[],
    { settings, memory }: Execution,
  ) {
    const crew = workersFor(settings).slice(0, count - 1);
    this.counters = new Int32Array(new SharedArrayBuffer(4 * (MAIN + 1 + crew.length)));
    this.results = Array.from({ length: count }, () => ({ batches: [], given: 0 }));
    this.mostUnread = Math.min(MAX_UNREAD_BYTES, memory.limit / 16 / (crew.length + 1)) / 1024;
    this.ports = crew.map((worker, index) => {
      const { port1, port2: port } = new (workers().MessageChannel)();
      const message: JobMessage = {
        name: job!.name,
        encoded,
        count,
        counters: this.counters,
        unread: MAIN + 1 + index,
        mostUnread: this.mostUnread,
        port,
      };
      worker.postMessage(message, [port]);
      return port1;
    });
  }

  /** Files what the workers have sent, and gives the count of messages before it looked. */
  receive(): number {
    const posted = Atomics.load(this.counters, POSTED);
    for (const [index, port] of this.ports.entries()) {
      for (let got = workers().receiveMessageOnPort(port); got; got = workers().receiveMessageOnPort(port)) {
        const message = got.message as TaskMessage;
        const result = this.results[message.task];
        if ('outcome' in message) result.outcome ??= message.outcome;
        else if (result.outcome) this.release(MAIN + 1 + index, message.kilobytes);
        else
          result.batches.push({
            batch: receivedBatch(message.batch, this.dictionaries),
            kilobytes: message.kilobytes,
            unread: MAIN + 1 + index,
          });
      }
    }
    return posted;
  }

  release(unread: number, kilobytes: number): void {
    Atomics.sub(this.counters, unread, kilobytes);
    Atomics.notify(this.counters, unread);
  }

  /** Waits a moment for a message, and tells whether the workers still live. */
  wait(posted: number, millis: number): boolean {
    Atomics.wait(this.counters, POSTED, posted, millis);
    const [steps, now] = [Atomics.load(this.counters, STEPS), performance.now()];
    if (steps !== this.lastSteps) [this.lastSteps, this.lastMoved] = [steps, now];
    if (now - this.lastMoved < DEAD_MILLIS) return true;
    this.lastSteps = -1;
    return false;
  }

  stop(): void {
    Atomics.store(this.counters, STOPPED, 1);
    for (let unread = MAIN; unread < this.counters.length; unread++) Atomics.notify(this.counters, unread);
    for (const port of this.ports) port.close();
  }
}

/**
 * Threads take tasks from one counter, the main thread among them, so a worker that is slow to start or never does
 * holds nothing up. Rows are handed on in the order of the tasks. A task that fails, or whose worker dies, is run
 * again here when its turn comes, so errors are those of one thread too.
 */
export function* runOnThreads(tasks: Tasks, execution: Execution): Stream {
  const { settings, now } = execution;
  const sent = yield* encode({ state: tasks.job!.state, settings, now });
  const crew = sent && new Crew(tasks, sent.encoded, sent.dictionaries, execution);
  let run: TaskRunner = tasks.runner();
  if (!crew) {
    for (let task = 0; task < tasks.count; task++) {
      yield* run(task);
      tasks.onDone?.(task);
    }
    return;
  }
  const { counters, results } = crew;
  let own: { task: number; steps: Iterator<Table | Pause> } | undefined;
  // With splits set small for a test, the tasks are left to the workers for as long as they live.
  let helps = settings.splitRows === undefined;
  try {
    for (let current = 0; current < tasks.count; ) {
      const posted = crew.receive();
      const result = results[current];
      const ready = result.batches.shift();
      if (ready) {
        crew.release(ready.unread, ready.kilobytes);
        result.given += ready.batch.length;
        yield ready.batch;
        continue;
      }
      if (result.outcome) {
        if (result.outcome === 'failed') yield* after(tasks.runner()(current), result.given);
        tasks.onDone?.(current);
        current++;
        continue;
      }
      const hasRoom = counters[MAIN] <= crew.mostUnread;
      if (!own && hasRoom && helps && Atomics.load(counters, NEXT) < tasks.count) {
        const task = Atomics.add(counters, NEXT, 1);
        if (task < tasks.count) own = { task, steps: run(task)[Symbol.iterator]() };
      }
      if (!own || (own.task !== current && !hasRoom)) {
        const lives = crew.wait(posted, execution.pauses ? 2 : 50);
        if (!lives && helps) result.outcome = 'failed';
        helps ||= !lives;
        yield null;
        continue;
      }
      let next: IteratorResult<Table | Pause> | undefined;
      try {
        next = own.steps.next();
      } catch (error) {
        if (own.task === current) throw error;
        // Its stages may be left half-way.
        run = tasks.runner();
      }
      if (!next || next.done) {
        results[own.task].outcome = next ? 'done' : 'failed';
        own = undefined;
      } else if (own.task === current || !isTable(next.value)) yield next.value;
      else {
        const kilobytes = Math.ceil(tableBytes(next.value) / 1024);
        counters[MAIN] += kilobytes;
        results[own.task].batches.push({ batch: next.value, kilobytes, unread: MAIN });
      }
    }
  } finally {
    crew.stop();
    own?.steps.return?.();
  }
}
