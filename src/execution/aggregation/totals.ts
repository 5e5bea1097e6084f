import { VectorBuilder } from '../../columns/builder.js';
import { keepShape } from '../../columns/shapes.js';
import { grownInSteps, inSteps, type Steps } from '../../columns/steps.js';
import type { Vector } from '../../columns/table.js';
import { valueVector } from '../../columns/vector.js';
import type { AggregateCall } from '../../plan/expr.js';
import { add } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import type { SourceWriter } from '../loop/code.js';
import type { GroupStates } from './states.js';

const NONE: Float64Array = new Float64Array(0);

/** An array with room for so many groups, in which a new one holds `blank`. */
export function* reaching(numbers: Float64Array, groups: number, blank: number): Steps<Float64Array> {
  const larger = yield* grownInSteps(numbers, groups);
  const fill = (start: number, end: number): void =>
    void larger.fill(blank, numbers.length + start, numbers.length + end);
  if (!Object.is(blank, 0)) yield* inSteps(larger.length - numbers.length, fill, 2 ** 20);
  return larger;
}

export const doubles = (data: Float64Array, nulls: Uint8Array | null = null): Vector => ({
  layout: 'float64',
  data,
  nulls,
});

export class Counts implements GroupStates {
  private counts = NONE;

  constructor(private readonly merges: boolean) {}

  get bytes(): number {
    return this.counts.byteLength;
  }

  *reach(groups: number): Steps {
    if (groups > this.counts.length) this.counts = yield* reaching(this.counts, groups, 0);
  }

  add(group: number, count: number): void {
    this.counts[group] += this.merges ? count : 1;
  }

  /** Counts rows of the only group. */
  addAll(rows: number): void {
    this.counts[0] += rows;
  }

  write(writer: SourceWriter, [count]: readonly string[]): string {
    return `${writer.bound(() => this.counts)}[g]+=${this.merges ? count : 1};`;
  }

  partial(start: number, end: number): Vector[] {
    return [doubles(this.counts.subarray(start, end))];
  }

  // biome-ignore lint/correctness/useYield: it is never long enough to pause
  *finish(start: number, end: number): Steps<Vector> {
    return this.partial(start, end)[0];
  }
}

/** 1 at each total that is still -0, which no sum of values ever is. Null when there is none. */
function emptyFlags(totals: Float64Array): Uint8Array | null {
  let flags: Uint8Array | null = null;
  for (let i = 0; i < totals.length; i++) {
    if (totals[i] !== 0 || 1 / totals[i] > 0) continue;
    flags ??= new Uint8Array(totals.length);
    flags[i] = 1;
  }
  return flags;
}

function divide(totals: Float64Array, counts: Float64Array): void {
  for (let i = 0; i < totals.length; i++) totals[i] /= counts[i];
}

/** The results of a sum or an average, whose totals are all safe. It may write over `totals`. */
export function finishTotals(
  { accumulator: { kernel, fromTotal }, type }: AggregateCall,
  totals: Float64Array,
  counts: Float64Array | undefined,
  nulls: Uint8Array | null,
): Vector {
  // A safe integer is a BIGINT, or a sum of 16 digits, as it stands.
  if (!fromTotal || type.kind === 'long' || (kernel === 'sum' && type.kind === 'decimal' && type.precision >= 16)) {
    if (kernel === 'avg') divide(totals, counts!);
    return doubles(totals, nulls);
  }
  const builder = new VectorBuilder(type, totals.length);
  for (let i = 0; i < totals.length; i++) builder.push(nulls?.[i] ? null : fromTotal(totals[i], counts?.[i] ?? 1));
  return builder.finish();
}

/** Past this, every further addend of a 64-bit sum is checked for overflow, as Spark checks it. */
const NEAR_OVERFLOW = 2n ** 62n;

/** Sums and averages. An exact total that outgrows a safe integer moves to `carries`. */
export class Totals implements GroupStates {
  private totals = NONE;
  private counts = NONE;
  /** Null stands for a total that has overflowed under `try_`. */
  private readonly carries = new Map<number, Long | null>();
  private readonly isExact: boolean;
  private readonly isAverage: boolean;

  constructor(private readonly call: AggregateCall) {
    this.isExact = call.accumulator.fromTotal !== undefined;
    this.isAverage = call.accumulator.kernel === 'avg';
  }

  get bytes(): number {
    return this.totals.byteLength + this.counts.byteLength + this.heapBytes;
  }

  get heapBytes(): number {
    return this.carries.size * 64;
  }

  *reach(groups: number): Steps {
    if (groups <= this.totals.length) return;
    this.totals = yield* reaching(this.totals, groups, -0);
    if (this.isAverage) this.counts = yield* reaching(this.counts, groups, 0);
  }

  add(group: number, value: Long, count: number): void {
    const total = this.totals[group] + (Number(value) + 0);
    if (!this.isExact || (typeof value === 'number' && Math.abs(total) <= Number.MAX_SAFE_INTEGER))
      this.totals[group] = total;
    else this.carry(group, value);
    if (this.isAverage) this.counts[group] += this.call.merges ? count : 1;
  }

  carry(group: number, value: Long): void {
    const { accumulator, type } = this.call;
    const before = this.totalOf(group);
    const total = before === null ? null : add(before, value);
    const isWatched = type.kind !== 'decimal' && (total === null || total > NEAR_OVERFLOW || total < -NEAR_OVERFLOW);
    this.carries.set(group, isWatched && total !== null && accumulator.fromTotal!(total, 1) === null ? null : total);
    this.totals[group] = isWatched ? Number.NaN : 0;
  }

  write(writer: SourceWriter, [value, count]: readonly string[]): string {
    const total = `${writer.bound(() => this.totals)}[g]`;
    const counted = this.isAverage ? `${writer.bound(() => this.counts)}[g]+=${this.call.merges ? count : 1};` : '';
    if (!this.isExact) return `{const x=${value};${total}+=(typeof x==='number'?x:Number(x))+0;${counted}}`;
    const sum = `x=${value},sum=typeof x==='number'?${total}+x:NaN`;
    return `{const ${sum};if(Math.abs(sum)<=${Number.MAX_SAFE_INTEGER})${total}=sum;else ${writer.constant(this)}.carry(g,x);${counted}}`;
  }

  partial(start: number, end: number): Vector[] {
    const totals = this.totals.subarray(start, end);
    const nulls = emptyFlags(totals);
    // A lost total travels as one that is far out of range.
    const exact = (_: unknown, i: number): Long | null =>
      nulls?.[i] ? null : (this.totalOf(start + i) ?? NEAR_OVERFLOW ** 2n);
    const vector = this.carries.size > 0 ? valueVector(Array.from(totals, exact)) : doubles(totals, nulls);
    return this.isAverage ? [vector, doubles(this.counts.subarray(start, end))] : [vector];
  }

  *finish(start: number, end: number): Steps<Vector> {
    const [totals, counts] = [
      this.totals.subarray(start, end),
      this.isAverage ? this.counts.subarray(start, end) : undefined,
    ];
    const nulls = emptyFlags(totals);
    if (this.carries.size === 0) return finishTotals(this.call, totals, counts, nulls);
    const builder = new VectorBuilder(this.call.type, end - start);
    for (let i = 0; i < totals.length; i++) {
      const total = nulls?.[i] ? null : this.totalOf(start + i);
      builder.push(total === null ? null : this.call.accumulator.fromTotal!(total, counts?.[i] ?? 1));
      if ((i & 8191) === 8191) yield null;
    }
    return builder.finish();
  }

  private totalOf(group: number): Long | null {
    const [carried, rest] = [this.carries.get(group), this.totals[group] || 0];
    return carried === null ? null : add(carried ?? 0, rest);
  }
}

for (const states of [new Counts(false), new Totals({ accumulator: {} } as AggregateCall)]) keepShape(states);
