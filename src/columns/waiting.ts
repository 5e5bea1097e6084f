import { SparkError } from '../errors/index.js';

/**
 * Pauses a stream until a promise has settled, and gives its value as the result of `yield*`. The promise that the
 * driver sees never rejects: a failure is thrown here, so that every operator above is closed on its way out.
 */
export function* waitFor<Result>(promise: PromiseLike<Result>): Generator<Promise<unknown>, Result, void> {
  let outcome: (() => Result) | undefined;
  yield Promise.resolve(promise).then(
    value => {
      outcome = () => value;
    },
    error => {
      outcome = () => {
        throw error;
      };
    },
  );
  if (outcome) return outcome();
  const advice = 'Compute that part first, as with await spark.createDataFrameAsync(df, df.schema), or use a join.';
  throw new SparkError('ACTION_MUST_BE_AWAITED', `A part of this query waits where the query cannot pause. ${advice}`);
}

/** A first pause with nothing behind it. An action that cannot wait then fails before any work has begun. */
export const mayWait = (): Generator<Promise<unknown>, void, void> => waitFor(Promise.resolve());

/** The values of an async iterable, each after the pause in which it arrived. */
export function* arriving<Item>(items: AsyncIterable<Item>): Generator<Item | Promise<unknown>, void, void> {
  yield* mayWait();
  const iterator = items[Symbol.asyncIterator]();
  try {
    for (let next = yield* waitFor(iterator.next()); !next.done; next = yield* waitFor(iterator.next()))
      yield next.value;
  } finally {
    // A stream is closed at once, so nobody is left to hear of a failure to tidy up.
    iterator.return?.().catch(() => {});
  }
}
