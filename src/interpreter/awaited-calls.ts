import type { Pause } from '../columns/table.js';
import { mayWait, waitFor } from '../columns/waiting.js';
import type { AwaitedFunction } from '../plan/implementation.js';

/** What a row needs before it can go on. */
export class Request {
  constructor(
    readonly callee: AwaitedFunction,
    readonly input: unknown,
  ) {}
}

/** Computes a row's result as far as its answers go. It is called again, with one more, after each `Request`. */
export type Attempt<Row, Result> = (row: Row, answers: unknown[]) => Result | Request;

/** The calls of one run of a query, so that a function's limit holds however many expressions use it. */
export class Traffic {
  readonly #running = new Map<object, number>();
  #failure?: { error: unknown };
  #wake?: () => void;
  #settled?: Promise<void>;

  hasRoom(callee: AwaitedFunction): boolean {
    return (this.#running.get(callee.code) ?? 0) < callee.concurrency;
  }

  start(callee: AwaitedFunction, inputs: unknown[], deliver: (outputs: unknown[]) => void): void {
    this.#count(callee, 1);
    const fail = (error: unknown): void => {
      this.#failure ??= { error };
    };
    callee.call(inputs as never[]).then(
      outputs => this.#end(callee, () => deliver(outputs)),
      error => this.#end(callee, () => fail(error)),
    );
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure.error;
  }

  /** Resolves when the next call settles. */
  get settled(): Promise<void> {
    this.#settled ??= new Promise(resolve => {
      this.#wake = resolve;
    });
    return this.#settled;
  }

  #count(callee: AwaitedFunction, change: number): void {
    this.#running.set(callee.code, (this.#running.get(callee.code) ?? 0) + change);
  }

  #end(callee: AwaitedFunction, note: () => void): void {
    note();
    this.#count(callee, -1);
    this.#wake?.();
    this.#settled = undefined;
  }
}

interface Task<Row, Result> {
  readonly row: Row;
  readonly answers: unknown[];
  state: Result | Request;
}

/** Rows wait behind a slow call until there are this many more than the calls can hold. Then no more are read. */
const BACKLOG = 1024;

/** The first results go on alone, so that a limit or a reader that leaves stops the calls early. */
const MOST_RESULTS = 1024;
const LONGEST_HOLD_MILLIS = 50;

/**
 * The results of all the rows, in order and in runs. A call starts only while the driver is asking for rows, so a slow
 * reader, a failure or an abort stops new ones.
 */
export function* inOrder<Row, Result>(
  input: Iterable<Row | Pause>,
  attempt: Attempt<Row, Result>,
  callees: readonly AwaitedFunction[],
  traffic: Traffic,
): Generator<Result[] | Pause, void, void> {
  yield* mayWait();
  const room = callees.reduce((sum, { concurrency, batchSize }) => sum + concurrency * batchSize, BACKLOG);
  const waiting = new Map(callees.map(callee => [callee, [] as Task<Row, Result>[]]));
  let [open, answered]: Task<Row, Result>[][] = [[], []];
  let [done, run, sentAt] = [0, 1, performance.now()];

  const advance = (task: Task<Row, Result>): void => {
    task.state = attempt(task.row, task.answers);
    if (task.state instanceof Request) waiting.get(task.state.callee)!.push(task);
  };

  /** A batch that is not full goes only when no more rows can join it. */
  const startCalls = (isLast: boolean): void => {
    for (const [callee, tasks] of waiting) {
      while (tasks.length >= (isLast ? 1 : callee.batchSize) && traffic.hasRoom(callee)) {
        const batch = tasks.splice(0, callee.batchSize);
        traffic.start(
          callee,
          batch.map(({ state }) => (state as Request).input),
          outputs => {
            for (const [i, task] of batch.entries()) task.answers.push(outputs[i]);
            answered = answered.concat(batch);
          },
        );
      }
    }
  };

  const isFull = (): boolean => open.length - done >= room;
  const isBlocked = (): boolean => callees.some(callee => waiting.get(callee)!.length >= callee.batchSize);

  /** Takes in the answers, hands on the results that are due, and waits while there is no room for another row. */
  function* settle(isEnd: boolean): Generator<Result[] | Pause, void, void> {
    for (;;) {
      traffic.throwIfFailed();
      for (const task of answered.splice(0)) advance(task);
      while (done < open.length && !(open[done].state instanceof Request)) done++;
      const isOver = isEnd && done === open.length;
      if (done >= run || (done > 0 && (isOver || performance.now() - sentAt > LONGEST_HOLD_MILLIS))) {
        const results = open.slice(0, done).map(({ state }) => state as Result);
        [open, done, run] = [open.slice(done), 0, Math.min(run * 2, MOST_RESULTS)];
        yield results;
        sentAt = performance.now();
        continue;
      }
      startCalls(isEnd || isFull());
      if (isOver || !(isEnd || isFull() || isBlocked())) return;
      yield* waitFor(traffic.settled);
    }
  }

  for (const row of input) {
    if (row === null || row instanceof Promise) {
      yield row as Pause;
    } else {
      const task = { row, answers: [], state: undefined as Result };
      open.push(task);
      advance(task);
    }
    yield* settle(false);
  }
  yield* settle(true);
}
