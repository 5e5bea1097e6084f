import { waitFor } from '../../columns/waiting.js';
import type { RowMapper } from '../../plan/plan.js';
import type { StructType } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { TypeLike } from '../typing/ddl.js';
import type { OpenRow } from '../typing/rows.js';
import { attemptedAsync, type ConcurrencyOptions, concurrencyOf } from '../udf/awaited.js';
import { checkedResult } from '../udf/boundary.js';
import { rowImporter } from '../udf/udtf.js';
import type { Frame } from './frame.js';
import { flatMapped, statedSchema, withMapper } from './map-rows.js';

type Row = readonly Value[];

/** The rows that a user's function gives: now or later, and all at once or one by one. */
export type Rows<Item> = Iterable<Item> | AsyncIterable<Item> | PromiseLike<Iterable<Item> | AsyncIterable<Item>>;

/** All the rows of a frame. `for await` reads them whatever they come from, and `for` if nothing must be waited for. */
export type Partition<Item> = IterableIterator<Item> & AsyncIterable<Item>;

/** A mapper that waits in any case can also wait for its code, which a page then loads only if it is used. */
const whenLoaded = (make: (code: typeof import('./awaited-mappers.js')) => RowMapper): RowMapper =>
  function* (...given) {
    yield* make(yield* waitFor(import('./awaited-mappers.js')))(...given);
  };

function withAwaited(
  frame: Frame,
  concurrency: number,
  rowsFor: (object: OpenRow, row: Row) => Promise<Row[]>,
  schema?: StructType,
): Frame {
  const mapper = whenLoaded(({ eachMapper }) => eachMapper(frame, concurrency, rowsFor, schema));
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

/** Replaces all the rows by those that one call of an async function makes of them. */
export function mappedWholeAsync(
  frame: Frame,
  name: string,
  rowsFor: (rows: Partition<OpenRow>) => Rows<unknown>,
  schema: StructType,
): Frame {
  const mapper = whenLoaded(({ wholeMapper }) => wholeMapper(frame, name, rowsFor, schema));
  return withMapper(frame, { schema, mapper, waits: true });
}
