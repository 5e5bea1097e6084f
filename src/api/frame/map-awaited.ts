import { batchesOfRows } from '../../columns/rows.js';
import type { Batches, Pause } from '../../columns/table.js';
import { mayWait, waitFor } from '../../columns/waiting.js';
import { Request, Traffic } from '../../interpreter/awaited-calls.js';
import { awaitedRows, rowsAndPauses } from '../../interpreter/awaited-rows.js';
import type { AwaitedFunction } from '../../plan/implementation.js';
import type { RowMapper } from '../../plan/plan.js';
import type { StructType } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { TypeLike } from '../typing/ddl.js';
import type { OpenRow } from '../typing/rows.js';
import { attemptedAsync, type ConcurrencyOptions, concurrencyOf } from '../udf/awaited.js';
import { checkedResult } from '../udf/boundary.js';
import { rowImporter } from '../udf/udtf.js';
import { structExporter } from '../values/export.js';
import type { Frame } from './frame.js';
import { flatMapped, statedSchema, withMapper } from './map-rows.js';

type Row = readonly Value[];

/** The rows that a user's function gives: now or later, and all at once or one by one. */
export type Rows<Item> = Iterable<Item> | AsyncIterable<Item> | PromiseLike<Iterable<Item> | AsyncIterable<Item>>;

/** All the rows of a frame. `for await` reads them whatever they come from, and `for` if nothing must be waited for. */
export type Partition<Item> = IterableIterator<Item> & AsyncIterable<Item>;

function withAwaited(
  frame: Frame,
  concurrency: number,
  rowsFor: (object: OpenRow, row: Row) => Promise<Row[]>,
  schema?: StructType,
): Frame {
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
  const mapper: RowMapper = input => awaitedRows(input, fields, attempt, [callee], new Traffic());
  return withMapper(frame, { schema, mapper, waits: true });
}

/** Replaces each row by those that an awaited function makes of it. */
export function flatMappedAsync(
  frame: Frame,
  name: string,
  rowsFor: (row: OpenRow) => Rows<unknown>,
  schema: StructType,
  concurrency: number,
): Frame {
  const convert = rowImporter(name, schema, frame.settings.timeZone);
  const allFor = async (object: OpenRow): Promise<unknown[]> => {
    const made: unknown[] = [];
    for await (const row of (await rowsFor(object)) ?? []) made.push(row);
    return made;
  };
  return withAwaited(
    frame,
    concurrency,
    async object => (await attemptedAsync(name, () => allFor(object))).map(convert),
    schema,
  );
}

/** Replaces each row by those that `rowsFor` gets from a user's `code`, which is awaited if it asks to be. */
export function replaced(
  frame: Frame,
  name: string,
  code: unknown,
  rowsFor: (row: OpenRow) => Rows<unknown>,
  schema?: TypeLike,
  options?: ConcurrencyOptions,
): Frame {
  const concurrency = concurrencyOf(code, options);
  if (!concurrency) return flatMapped(frame, name, rowsFor as (row: OpenRow) => Iterable<unknown>, schema);
  return flatMappedAsync(frame, name, rowsFor, statedSchema(frame, name, schema), concurrency);
}

/** Keeps the rows that pass an awaited test. */
export function filteredAsync(frame: Frame, test: (row: OpenRow) => unknown, concurrency: number): Frame {
  const name = 'given to filter';
  return withAwaited(frame, concurrency, async (object, row) =>
    checkedResult(name, await attemptedAsync(name, () => test(object))) ? [row] : [],
  );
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

/** Replaces all the rows by those that one call of an async function makes of them. */
export function mappedWholeAsync(
  frame: Frame,
  name: string,
  rowsFor: (rows: Partition<OpenRow>) => Rows<unknown>,
  schema: StructType,
): Frame {
  const [objectOf, convert] = [
    structExporter(frame.fields, frame.settings),
    rowImporter(name, schema, frame.settings.timeZone),
  ];
  function* mapper(input: Batches): Batches {
    yield* mayWait();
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
  }
  return withMapper(frame, { schema, mapper, waits: true });
}
