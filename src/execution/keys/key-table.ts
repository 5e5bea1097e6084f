import { extentOf } from '../../columns/extent.js';
import { Scratch } from '../../columns/scratch.js';
import { keepShape } from '../../columns/shapes.js';
import { grownInSteps, inSteps, type Steps } from '../../columns/steps.js';
import { BATCH_ROWS, type Table, type Texts, type TextVector } from '../../columns/table.js';
import { moveSlots } from '../../columns/text-table.js';
import type { DataType } from '../../types/index.js';
import { keyVector, needsValues } from './key-bytes.js';
import type { Coded, KeyCoder } from './key-coder.js';
import { LANES, type Lane, numberLanes, withNulls } from './lanes.js';
import { bitsOf, type Packing, pack, packingFor, rejectStrays, type Span, unpack } from './packing.js';
import { addDirect, addHashed, findDirect, findHashed, hashKeys } from './slots.js';
import { TextCodes, type TextCodesState } from './text-codes.js';

/** What another thread needs to look keys up. */
export interface KeyTableState {
  readonly size: number;
  readonly packing?: Packing;
  readonly isDirect: boolean;
  readonly slots: Int32Array;
  readonly known: Int32Array;
  readonly texts: readonly (TextCodesState | undefined)[];
}

const NONE = new Int32Array(0);
const MAX_DIRECT_BITS = 25;

/**
 * The keys are packed into as few bits as their ranges need. Few bits index a table directly, and more are hashed.
 * When a batch leaves those ranges, the known keys are packed anew, with more room.
 */
export class KeyTable implements KeyCoder {
  size = 0;
  private packing?: Packing;
  private isDirect = true;
  private slots: Int32Array = NONE;
  private known: Int32Array = NONE;
  private texts: (TextCodes | undefined)[] = [];
  private readonly scratch = new Scratch();
  private lanes: Lane[] = [];

  constructor(
    private readonly keys: readonly { type: DataType }[],
    private readonly expected = 0,
    private readonly mostAdopted = Number.POSITIVE_INFINITY,
  ) {}

  static from(keys: readonly { type: DataType }[], state: KeyTableState): KeyTable {
    return Object.assign(new KeyTable(keys), state, {
      texts: state.texts.map(texts => texts && TextCodes.from(texts)),
    });
  }

  state(): KeyTableState {
    const { size, packing, isDirect, slots, known } = this;
    const isCompared = !isDirect && packing!.width > 1;
    return {
      size,
      packing,
      isDirect,
      slots,
      known: isCompared ? known : NONE,
      texts: this.texts.map(texts => texts?.state()),
    };
  }

  get byteLength(): number {
    const texts = this.texts.reduce((sum, texts) => sum + (texts?.byteLength ?? 0), 0);
    return texts + this.slots.byteLength + this.known.byteLength;
  }

  textsOf(key: number): { dictionary: Texts; data: Int32Array } | undefined {
    if (!this.texts[key] || needsValues(this.keys[key].type)) return undefined;
    return { dictionary: this.texts[key].texts, data: this.lanes[key * LANES + 1]! };
  }

  *add(batch: Table): Steps<Coded> {
    const { length } = batch;
    const lanes = yield* this.lanesOf(batch, true);
    const [codes, firsts, before] = [this.scratch.ints(length), this.scratch.ints(length), this.size];
    if (length === 0) return { codes, firsts };
    let keys = this.packing && this.scratch.ints(length * this.packing.width);
    if (!keys || !pack(this.packing!, lanes, keys, length)) {
      yield* this.repack(lanes, length);
      keys = this.scratch.ints(length * this.packing!.width);
      pack(this.packing!, lanes, keys, length);
    }
    yield* this.reserve(length);
    this.insert(keys, codes, firsts);
    return { codes, firsts: firsts.subarray(0, this.size - before) };
  }

  *find(batch: Table): Steps<Int32Array> {
    const lanes = yield* this.lanesOf(batch, false);
    const { packing } = this;
    const codes = this.scratch.ints(batch.length);
    if (!packing) return codes.fill(-1);
    const keys = this.scratch.ints(batch.length * packing.width);
    const fits = pack(packing, lanes, keys, batch.length);
    if (this.isDirect) findDirect(keys, this.slots, codes);
    else {
      hashKeys(keys, packing.width, codes);
      findHashed(keys, packing.width, this.slots, this.known, codes);
    }
    if (!fits) rejectStrays(packing, lanes, codes);
    return codes;
  }

  private *lanesOf({ vectors }: Table, adding: boolean): Steps<Lane[]> {
    const { scratch } = this;
    scratch.reset();
    const lanes: Lane[] = [];
    for (let key = 0; key < this.keys.length; key++) {
      const { type } = this.keys[key];
      const vector = keyVector(type, vectors[key]);
      let words: Lane[];
      if ('dictionary' in vector) {
        this.texts[key] ??= new TextCodes();
        yield* this.texts[key]!.prepare(vector as TextVector, adding, this.mostAdopted);
        words = [this.texts[key]!.codes(vector, adding, scratch)];
      } else words = numberLanes(type, vector, scratch);
      const own = withNulls(words, vector.nulls, scratch);
      for (let lane = 0; lane < LANES; lane++) lanes.push(own[lane]);
    }
    this.lanes = lanes;
    return lanes;
  }

  private insert(keys: Int32Array, codes: Int32Array, firsts: Int32Array): void {
    const { slots, known, size } = this;
    const { width } = this.packing!;
    if (!this.isDirect) hashKeys(keys, width, codes);
    this.size = this.isDirect
      ? addDirect(keys, slots, known, size, codes, firsts)
      : addHashed(keys, width, slots, known, size, codes, firsts);
  }

  /** Makes room for so many new keys, so that no loop has to. */
  private *reserve(count: number): Steps {
    const most = this.isDirect ? Math.min(this.size + count, this.slots.length) : this.size + count;
    const { width } = this.packing!;
    if (this.known.length < most * width) this.known = yield* grownInSteps(this.known, most * width);
    if (this.isDirect || most <= this.slots.length * 0.35) return;
    // Keys that are nearly all new so far will probably come to what was expected.
    const wanted = Math.max(most, Math.min(this.expected, this.size * 16));
    const [old, larger] = [this.slots, new Int32Array(2 ** Math.ceil(Math.log2(wanted / 0.35 + 4)))];
    yield* inSteps(old.length, (start, end) => moveSlots(old, start, end, larger));
    this.slots = larger;
  }

  /** The range that each lane needs. One that has outgrown its field gets a bit more at least, which bounds repacking. */
  private spansOf(lanes: readonly Lane[]): Span[] {
    return lanes.map((lane, index): Span => {
      const bound = index % LANES === 1 ? this.texts[(index - 1) / LANES]?.bound : undefined;
      const [lowest, highest] = bound ? [0, bound - 1] : lane ? extentOf(lane) : [0, 0];
      if (!this.packing) return [lowest, highest];
      const { base, bits } = this.packing.fields[index];
      return [Math.min(lowest, base), Math.max(highest, base + 2 ** bits - 1)];
    });
  }

  private *repack(lanes: readonly Lane[], length: number): Steps {
    const [old, known, size] = [this.packing, this.known, this.size];
    const oldLanes = (start: number, end: number): Lane[] =>
      unpack(old!, known.subarray(start * old!.width, end * old!.width));
    const spans = this.spansOf(lanes);
    const room = Math.max(64 * Math.min(size + length, 2 ** 12), 12 * Math.max(size + length, this.expected));
    this.isDirect = bitsOf(spans) <= Math.min(Math.log2(room), MAX_DIRECT_BITS);
    const packing = packingFor(spans, !this.isDirect);
    this.packing = packing;
    this.slots = this.isDirect ? new Int32Array(2 ** packing.bits) : NONE;
    this.known = NONE;
    this.size = 0;
    if (size === 0) return;
    yield* this.reserve(size);
    const addAgain = (start: number, end: number): void => {
      const keys = new Int32Array((end - start) * packing.width);
      pack(packing, oldLanes(start, end), keys, end - start);
      this.insert(keys, new Int32Array(end - start), new Int32Array(end - start));
    };
    yield* inSteps(size, addAgain, BATCH_ROWS);
  }
}

keepShape(new KeyTable([]));
