import { throwIfAborted } from '../session/backend.js';

/** Runs work that a signal may stop, which then fails with the `AbortError` that local frames give. */
export async function stoppable<Result>(signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throwIfAborted(signal);
    throw error;
  }
}
