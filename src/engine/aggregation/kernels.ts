import type { AggregateCall } from '../../plan/expr.js';
import type { NumberVector, Vector } from '../../plan/table.js';
import { add } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import { VectorBuilder } from '../storage/builder.js';
import { allRows } from '../storage/take.js';
import { nullsOf, storageOf } from '../storage/vector.js';
import { definedStates, type GroupStates } from './group-states.js';

export const isNumbers = (vector: Vector): vector is NumberVector =>
  vector.layout === 'float64' || vector.layout === 'int32';

function reaching(numbers: Float64Array, length: number): Float64Array {
  if (length <= numbers.length) return numbers;
  const larger = new Float64Array(Math.max(length, numbers.length * 2));
  larger.set(numbers);
  return larger;
}

/** 1 for each count that is zero, or null when none is. */
export function emptyFlags(counts: Float64Array): Uint8Array | null {
  let flags: Uint8Array | null = null;
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] !== 0) continue;
    flags ??= new Uint8Array(counts.length);
    flags[i] = 1;
  }
  return flags;
}

class Counts implements GroupStates {
  private counts: Float64Array = new Float64Array(0);

  add(groups: Int32Array, args: readonly Vector[], groupCount: number): void {
    this.counts = reaching(this.counts, groupCount);
    const { counts } = this;
    const nulls = args.length ? nullsOf(args[0]) : null;
    if (nulls) for (let row = 0; row < groups.length; row++) counts[groups[row]] += 1 - nulls[row];
    else for (let row = 0; row < groups.length; row++) counts[groups[row]]++;
  }

  finish(groupCount: number): Vector {
    return { layout: 'float64', data: reaching(this.counts, groupCount).subarray(0, groupCount), nulls: null };
  }
}

/** Sums and averages. An exact total that outgrows a safe integer moves to `carries`. */
class Totals implements GroupStates {
  private totals: Float64Array = new Float64Array(0);
  private counts: Float64Array = new Float64Array(0);
  private readonly carries: Long[] = [];
  private readonly exact: boolean;

  constructor(private readonly call: AggregateCall) {
    this.exact = call.accumulator.fromTotal !== undefined;
  }

  add(groups: Int32Array, [vector]: readonly Vector[], groupCount: number): void {
    this.reach(groupCount);
    if (isNumbers(vector)) this.addNumbers(groups, vector);
    else this.addValues(groups, vector.data as readonly (Long | null)[]);
  }

  private addNumbers(groups: Int32Array, vector: NumberVector): void {
    const { totals, counts } = this;
    const { data, nulls } = vector;
    if (!this.exact && nulls === null) {
      for (let row = 0; row < groups.length; row++) {
        totals[groups[row]] += data[row];
        counts[groups[row]]++;
      }
      return;
    }
    const bound = this.exact ? Number.MAX_SAFE_INTEGER : Number.POSITIVE_INFINITY;
    for (let row = 0; row < groups.length; row++) {
      if (nulls !== null && nulls[row] === 1) continue;
      const group = groups[row];
      const total = totals[group] + data[row];
      if (Math.abs(total) > bound) this.carry(group, data[row]);
      else totals[group] = total;
      counts[group]++;
    }
  }

  finish(groupCount: number): Vector {
    this.reach(groupCount);
    const counts = this.counts.subarray(0, groupCount);
    return finishTotals(this.call, this.totals.subarray(0, groupCount), counts, this.carries);
  }

  private reach(groupCount: number): void {
    this.totals = reaching(this.totals, groupCount);
    this.counts = reaching(this.counts, groupCount);
  }

  private addValues(groups: Int32Array, values: readonly (Long | null)[]): void {
    for (const [row, value] of values.entries()) {
      if (value === null) continue;
      if (this.exact) this.carry(groups[row], value);
      else this.totals[groups[row]] += Number(value);
      this.counts[groups[row]]++;
    }
  }

  private carry(group: number, value: Long): void {
    this.carries[group] = add(add(this.carries[group] ?? 0, this.totals[group]), value);
    this.totals[group] = 0;
  }
}

/** The results of a sum or an average. It may write over `totals`. */
export function finishTotals(
  { accumulator: { kernel, fromTotal }, type }: AggregateCall,
  totals: Float64Array,
  counts: Float64Array,
  carries: readonly Long[] = [],
): Vector {
  // A safe integer is a BIGINT as it stands.
  if (!fromTotal || (type.kind === 'long' && carries.length === 0)) {
    if (kernel === 'avg') for (let i = 0; i < totals.length; i++) totals[i] /= counts[i];
    return { layout: 'float64', data: totals, nulls: emptyFlags(counts) };
  }
  const builder = new VectorBuilder(type, totals.length);
  for (let i = 0; i < totals.length; i++) {
    const total = i < carries.length ? add(totals[i], carries[i] ?? 0) : totals[i];
    builder.push(counts[i] === 0 ? null : fromTotal(total, counts[i]));
  }
  return builder.finish();
}

/** The least or greatest number. Batches that hold larger integers go through the definition. */
class Extremes implements GroupStates {
  private best: Float64Array = new Float64Array(0);
  private seen: Float64Array = new Float64Array(0);
  private others?: GroupStates;

  constructor(private readonly call: AggregateCall) {}

  add(groups: Int32Array, [vector]: readonly Vector[], groupCount: number): void {
    if (!isNumbers(vector)) {
      this.others ??= definedStates(this.call);
      this.others.add(groups, [vector], groupCount);
      return;
    }
    this.best = reaching(this.best, groupCount);
    this.seen = reaching(this.seen, groupCount);
    const { best, seen } = this;
    const { data, nulls } = vector;
    const greatest = this.call.accumulator.kernel === 'max';
    for (let row = 0; row < groups.length; row++) {
      if (nulls !== null && nulls[row] === 1) continue;
      const group = groups[row];
      const value = data[row];
      const held = best[group];
      // NaN is the greatest, and fails every comparison.
      const better = greatest ? !(value <= held) && held === held : !(value >= held) && value === value;
      if (better || seen[group] === 0) {
        best[group] = value;
        seen[group] = 1;
      }
    }
  }

  finish(groupCount: number): Vector {
    const best = reaching(this.best, groupCount).subarray(0, groupCount);
    const nulls = emptyFlags(reaching(this.seen, groupCount).subarray(0, groupCount));
    const narrow = storageOf(this.call.type) === 'int32';
    const vector: Vector = narrow
      ? { layout: 'int32', data: new Int32Array(best), nulls }
      : { layout: 'float64', data: best, nulls };
    if (!this.others) return vector;
    this.others.add(allRows(groupCount), [vector], groupCount);
    return this.others.finish(groupCount);
  }
}

/** The states for an aggregate whose first batch of arguments is `sample`: typed arrays where they will do. */
export function statesFor(call: AggregateCall, sample: readonly Vector[]): GroupStates {
  const { kernel } = call.accumulator;
  if (kernel === 'count') return new Counts();
  if (!kernel || !sample.length || !isNumbers(sample[0])) return definedStates(call);
  return kernel === 'min' || kernel === 'max' ? new Extremes(call) : new Totals(call);
}
