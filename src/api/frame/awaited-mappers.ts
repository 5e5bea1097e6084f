import { batchesOfRows } from '../../columns/rows.js';
import type { Batches, Pause } from '../../columns/table.js';
import { waitFor } from '../../columns/waiting.js';
import { Request, Traffic } from '../../interpreter/awaited-calls.js';
import { awaitedRows, rowsAndPauses } from '../../interpreter/awaited-rows.js';
import type { AwaitedFunction } from '../../plan/implementation.js';
import type { RowMapper } from '../../plan/plan.js';
import type { StructType } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { OpenRow } from '../typing/rows.js';
import { attemptedAsync } from '../udf/awaited.js';
import { rowImporter } from '../udf/udtf.js';
import { structExporter } from '../values/export.js';
import type { Frame } from './frame.js';
import type { Partition, Rows } from './map-awaited.js';

type Row = readonly Value[];

/** Awaits a function for each row, several at a time. */
export function eachMapper(
  frame: Frame,
  concurrency: number,
  rowsFor: (object: OpenRow, row: Row) => Promise<Row[]>,
  schema?: StructType,
): RowMapper {
  const objectOf = structExporter(frame.fields, frame.settings);
  const { fields } = schema ?? frame;
  const callee: AwaitedFunction<Row> = {
    code: rowsFor,
    concurrency,
    batchSize: 1,
    call: async ([row]) => [await rowsFor(objectOf(row), row)],
  };
  const attempt = (row: Row, [made]: unknown[]): Row[] | Request =>
    (made as Row[] | undefined) ?? new Request(callee, row);
  return input => awaitedRows(input, fields, attempt, [callee], new Traffic());
}

/** Lends a stream's rows to a user's function. Its awaited requests are served by the driver's own turn. */
class Lender implements Partition<OpenRow> {
  /** Set while the function waits for a row. */
  asked: ((step: IteratorResult<OpenRow>) => void)[] = [];
  wake = (): void => {};
  /** The input's own errors pass through the user's function, and are not its fault. */
  failure?: unknown;

  constructor(
    private readonly steps: Iterator<Row | Pause>,
    private readonly objectOf: (row: Row) => OpenRow,
  ) {}

  /** The next row, after the pauses before it. */
  *read(): Generator<Pause, IteratorResult<OpenRow>, void> {
    try {
      for (let step = this.steps.next(); !step.done; step = this.steps.next()) {
        if (Array.isArray(step.value)) return { value: this.objectOf(step.value) };
        yield step.value as Pause;
      }
    } catch (error) {
      this.failure = error;
      throw error;
    }
    return { done: true, value: undefined };
  }

  next(): IteratorResult<OpenRow> {
    for (const reading = this.read(); ; ) {
      const { done, value } = reading.next();
      if (done) return value;
    }
  }

  [Symbol.iterator](): this {
    return this;
  }

  [Symbol.asyncIterator](): AsyncIterator<OpenRow> {
    const next = (): Promise<IteratorResult<OpenRow>> =>
      new Promise(resolve => {
        this.asked.push(resolve);
        this.wake();
      });
    return { next };
  }

  /** Waits for a promise of the function's, and gives it the rows that it asks for meanwhile. */
  *serve<Result>(promise: Promise<Result>): Generator<Pause, Result, void> {
    let isSettled = false;
    const settle = (): void => {
      isSettled = true;
      this.wake();
    };
    promise.then(settle, settle);
    while (!isSettled) {
      if (this.asked.length > 0) this.asked.shift()!(yield* this.read());
      else
        yield* waitFor(
          new Promise<void>(resolve => {
            this.wake = resolve;
          }),
        );
    }
    return yield* waitFor(promise);
  }
}

const MOST_ROWS = 1024;

/** Awaits one function of all the rows. */
export function wholeMapper(
  frame: Frame,
  name: string,
  rowsFor: (rows: Partition<OpenRow>) => Rows<unknown>,
  schema: StructType,
): RowMapper {
  const [objectOf, convert] = [
    structExporter(frame.fields, frame.settings),
    rowImporter(name, schema, frame.settings.timeZone),
  ];
  return function* (input: Batches): Batches {
    const steps = rowsAndPauses(input)[Symbol.iterator]();
    const lender = new Lender(steps, objectOf);
    const results = (async function* () {
      yield* (await rowsFor(lender)) ?? [];
    })();
    try {
      let [rows, run]: [Row[], number] = [[], 1];
      for (;;) {
        const { done, value } = yield* lender.serve(attemptedAsync(name, () => results.next()));
        if (!done && rows.push(convert(value)) < run) continue;
        yield* batchesOfRows(schema.fields, rows);
        if (done) return;
        [rows, run] = [[], Math.min(run * 2, MOST_ROWS)];
      }
    } catch (error) {
      throw lender.failure ?? error;
    } finally {
      steps.return?.();
      // The function's own `finally` blocks run once it has stopped waiting.
      for (const answer of lender.asked.splice(0)) answer({ done: true, value: undefined });
      results.return().catch(() => {});
    }
  };
}
