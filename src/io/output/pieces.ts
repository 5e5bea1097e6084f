import { host } from '#engine-host';
import { packed } from '../../columns/pack.js';
import type { Steps } from '../../columns/steps.js';
import type { Table } from '../../columns/table.js';
import type { StructField } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import { pacer } from '../batches.js';

/** Encodes one piece of a file, which depends on no other. What it gives is plain data with buffers of its own. */
export type PieceEncoder<Result> = (tables: readonly Table[]) => Steps<Result>;

/** Each makes an encoder from plain data, on any thread. */
const ENCODERS = {
  rows: async () => (await import('./row-encoders.js')).pieceEncoderOf,
  rowGroup: async () => (await import('../parquet/encode/row-group.js')).pieceEncoderOf,
};

type Name = keyof typeof ENCODERS;

export const pieceEncoderOf = async (name: string, state: unknown): Promise<PieceEncoder<unknown>> =>
  (await ENCODERS[name as Name]())(state as never);

/** Encoding a cell is about as much work as scanning so many values. */
const VALUES_PER_CELL = 16;
/** So many pieces may wait for an earlier one. */
const MOST_WAITING = 4;

interface Waiting<Result> {
  readonly tables: readonly Table[];
  answer?: Promise<void>;
  result?: Result;
}

/**
 * Encodes pieces on the workers that are free and on this thread, and gives the results in order. It gives null at
 * each pause. A piece that a worker fails on is encoded here.
 */
export async function* encodedPieces<Result>(
  pieces: AsyncIterable<readonly Table[]>,
  name: Name,
  state: unknown,
  { fields, settings }: { fields: readonly StructField[]; settings: Settings },
): AsyncGenerator<Result | null> {
  const [encode, pause, queue] = [await pieceEncoderOf(name, state), pacer(), [] as Waiting<Result>[]];
  async function* encodeHere(waiting: Waiting<Result>): AsyncGenerator<null> {
    const steps = encode(waiting.tables) as Steps<Result>;
    let step = steps.next();
    for (; !step.done; step = steps.next()) yield null;
    waiting.result = step.value;
    await pause();
  }
  async function* handOn(kept: number): AsyncGenerator<Result | null> {
    while (queue.length > kept || queue[0]?.result !== undefined) {
      const first = queue.shift()!;
      await first.answer;
      if (first.result === undefined) yield* encodeHere(first);
      yield first.result!;
    }
  }
  const inLayouts = ({ length, vectors }: Table): Table => ({
    length,
    vectors: vectors.map((vector, place) => packed(fields[place].dataType, vector)),
  });
  for await (const tables of pieces) {
    const waiting: Waiting<Result> = { tables };
    const cells = tables.reduce((sum, { length }) => sum + length * Math.max(fields.length, 4), 0);
    if (host.threads?.areWanted(settings, cells * VALUES_PER_CELL)) {
      // Answers arrive only in a turn of the event loop.
      await new Promise(resolve => setImmediate(resolve));
      const own: Table[] = [];
      for (const table of tables) {
        own.push(inLayouts(table));
        await pause();
      }
      waiting.answer = host.threads.send({ name, state, tables: own }, settings)?.then(result => {
        waiting.result = result as Result | undefined;
      });
    }
    if (!waiting.answer) yield* encodeHere(waiting);
    queue.push(waiting);
    yield* handOn(MOST_WAITING);
  }
  yield* handOn(0);
}
