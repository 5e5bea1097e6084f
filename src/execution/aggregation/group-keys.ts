import { compacted } from '../../columns/compact.js';
import { concatTables } from '../../columns/concat.js';
import { keepShape } from '../../columns/shapes.js';
import { vectorBytes } from '../../columns/sizes.js';
import type { Steps } from '../../columns/steps.js';
import { BATCH_ROWS, type Table, type TextVector, type Vector } from '../../columns/table.js';
import { take, takeInt32 } from '../../columns/take.js';
import { nullsOf } from '../../columns/vector.js';
import type { Attribute } from '../../plan/expr.js';
import { pickerOf } from '../../plan/places.js';
import { type KeyCoder, keyCoderOf } from '../keys/key-coder.js';

/** Fewer strings than this stay as they are, which spares decoding them again. */
const MIN_CODED_ROWS = 256;

/** The distinct keys of a grouping in the order first seen, with the first row's value of any other `kept` columns. */
export class GroupKeys {
  readonly table: KeyCoder;
  private readonly pieces: Table[] = [];
  /** The vectors whose entries are those of the table's own dictionary, which is still growing. */
  private readonly coded = new Set<Vector>();
  private keptBytes = 0;
  private readonly keysOf: (batch: Table) => Table;
  private readonly keptOf: (batch: Table) => Table;

  /** `kept` starts with the keys. */
  constructor(
    input: readonly Attribute[],
    private readonly keys: readonly Attribute[],
    private readonly kept: readonly Attribute[],
    expected: number,
  ) {
    this.table = keyCoderOf(keys, expected);
    this.keysOf = pickerOf(input, keys);
    this.keptOf = pickerOf(input, kept);
  }

  get bytes(): number {
    return this.table.byteLength + this.keptBytes;
  }

  find(batch: Table): Steps<Int32Array> {
    return this.table.find(this.keysOf(batch));
  }

  /** Each row's group. Nothing of the batch's own arrays is kept. */
  *add(batch: Table): Steps<Int32Array> {
    const { codes, firsts } = yield* this.table.add(this.keysOf(batch));
    if (firsts.length === 0) return codes;
    const vectors = this.keptOf(batch).vectors.map((vector, place) => {
      const own = this.isCoded(place, vector)
        ? this.codedTexts(place, vector, firsts)
        : compacted(take(vector, firsts));
      this.keptBytes += this.coded.has(own) ? own.data.length * 4 : vectorBytes(own);
      return own;
    });
    this.pieces.push({ length: firsts.length, vectors });
    return codes;
  }

  /** The kept columns of all the groups, in batches. */
  *batches(): Generator<Table, void, void> {
    const dictionaries = this.kept.map((_, place) =>
      this.pieces.some(piece => this.coded.has(piece.vectors[place]))
        ? this.table.textsOf!(place)!.dictionary
        : undefined,
    );
    const whole = ({ length, vectors }: Table): Table => ({
      length,
      vectors: vectors.map((vector, place) =>
        this.coded.has(vector) ? { ...(vector as TextVector), dictionary: dictionaries[place]! } : vector,
      ),
    });
    for (let at = 0; at < this.pieces.length; ) {
      const joined = [this.pieces[at++]];
      for (
        let rows = joined[0].length;
        at < this.pieces.length && rows + this.pieces[at].length <= BATCH_ROWS / 4;
        at++
      ) {
        rows += this.pieces[at].length;
        joined.push(this.pieces[at]);
      }
      yield concatTables(this.kept, joined.map(whole));
    }
  }

  private isCoded(place: number, { layout, data }: Vector): boolean {
    const isWorthIt = this.keys[place]?.type.kind === 'string' && (layout === 'text' || data.length >= MIN_CODED_ROWS);
    return isWorthIt && !!this.table.textsOf?.(place);
  }

  private codedTexts(place: number, vector: Vector, firsts: Int32Array): Vector {
    const { dictionary, data } = this.table.textsOf!(place)!;
    const flags = nullsOf(vector);
    const nulls = flags && (take({ layout: 'boolean', data: flags, nulls: null }, firsts).data as Uint8Array);
    // The dictionary is set at the end, so that the table's earlier buffers are not kept alive.
    const own: Vector = {
      layout: 'text',
      data: takeInt32(data, firsts),
      nulls,
      dictionary: undefined as unknown as typeof dictionary,
    };
    this.coded.add(own);
    return own;
  }
}

keepShape(new GroupKeys([], [], [], 0));
