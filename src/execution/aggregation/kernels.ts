import { VectorBuilder } from '../../columns/builder.js';
import { keepShape } from '../../columns/shapes.js';
import type { NumberVector, Vector } from '../../columns/table.js';
import { allRows } from '../../columns/take.js';
import { nullsOf, storageOf } from '../../columns/vector.js';
import type { AggregateCall } from '../../plan/expr.js';
import { add } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import { definedStates, type GroupStates } from './group-states.js';
import { addDoubles, addIntegers, addKnown, addWhileSafe, count, divide } from './loops.js';

export const isNumbers = (vector: Vector): vector is NumberVector =>
  vector.layout === 'float64' || vector.layout === 'int32';

function reaching(numbers: Float64Array, length: number): Float64Array {
  if (length <= numbers.length) return numbers;
  const larger = new Float64Array(Math.max(length, numbers.length * 2));
  larger.set(numbers);
  return larger;
}

/** 1 for each count that is zero, or null when none is. */
function emptyFlags(counts: Float64Array): Uint8Array | null {
  if (counts.indexOf(0) < 0) return null;
  const flags = new Uint8Array(counts.length);
  for (let i = 0; i < counts.length; i++) flags[i] = +(counts[i] === 0);
  return flags;
}

class Counts implements GroupStates {
  private counts: Float64Array = new Float64Array(0);

  add(groups: Int32Array, args: readonly Vector[], groupCount: number): void {
    this.counts = reaching(this.counts, groupCount);
    count(groups, args.length ? nullsOf(args[0]) : null, this.counts);
  }

  finish(groupCount: number): Vector {
    return { layout: 'float64', data: reaching(this.counts, groupCount).subarray(0, groupCount), nulls: null };
  }
}

/** Sums and averages. An exact total that outgrows a safe integer moves to `carries`. */
class Totals implements GroupStates {
  private totals: Float64Array = new Float64Array(0);
  /** Absent while a sum has taken every row, since then no group is empty. */
  private counts: Float64Array | null;
  private groupCount = 0;
  private readonly carries: Long[] = [];
  private readonly exact: boolean;

  constructor(private readonly call: AggregateCall) {
    this.exact = call.accumulator.fromTotal !== undefined;
    this.counts = call.accumulator.kernel === 'sum' && !call.filter ? null : new Float64Array(0);
  }

  add(groups: Int32Array, [vector]: readonly Vector[], groupCount: number): void {
    if (groups.length === 0) return;
    const nulls = nullsOf(vector);
    if (nulls) this.counts ??= new Float64Array(this.groupCount).fill(1);
    this.reach(groupCount);
    if (this.counts) count(groups, nulls, this.counts);
    if (isNumbers(vector)) this.addNumbers(groups, vector);
    else this.addValues(groups, vector.data as readonly (Long | null)[]);
  }

  finish(groupCount: number): Vector {
    if (this.groupCount === 0) this.counts = new Float64Array(0);
    this.reach(groupCount);
    const counts = this.counts?.subarray(0, groupCount) ?? null;
    return finishTotals(this.call, this.totals.subarray(0, groupCount), counts, this.carries);
  }

  private reach(groupCount: number): void {
    this.groupCount = groupCount;
    this.totals = reaching(this.totals, groupCount);
    this.counts &&= reaching(this.counts, groupCount);
  }

  private addNumbers(groups: Int32Array, { data, nulls }: NumberVector): void {
    const { totals } = this;
    if (this.exact) this.addExactly(groups, data, nulls);
    else if (nulls) addKnown(groups, data, nulls, totals);
    else if (data instanceof Int32Array) addIntegers(groups, data, totals);
    else addDoubles(groups, data, totals);
  }

  private addExactly(groups: Int32Array, data: NumberVector['data'], nulls: Uint8Array | null): void {
    for (let row = 0; row < groups.length; row++) {
      row = addWhileSafe(groups, data, nulls, this.totals, row);
      if (row < groups.length) this.carry(groups[row], data[row]);
    }
  }

  private addValues(groups: Int32Array, values: readonly (Long | null)[]): void {
    for (const [row, value] of values.entries()) {
      if (value === null) continue;
      if (this.exact) this.carry(groups[row], value);
      else this.totals[groups[row]] += Number(value);
    }
  }

  private carry(group: number, value: Long): void {
    this.carries[group] = add(add(this.carries[group] ?? 0, this.totals[group]), value);
    this.totals[group] = 0;
  }
}

/** The results of a sum or an average. It may write over `totals`. A sum with no empty group needs no `counts`. */
export function finishTotals(
  { accumulator: { kernel, fromTotal }, type }: AggregateCall,
  totals: Float64Array,
  counts: Float64Array | null,
  carries: readonly Long[] = [],
): Vector {
  // A safe integer is a BIGINT, or a sum of 16 digits, as it stands.
  const holdsAnySafe = type.kind === 'long' || (kernel === 'sum' && type.kind === 'decimal' && type.precision >= 16);
  if (!fromTotal || (holdsAnySafe && carries.length === 0)) {
    if (kernel === 'avg') divide(totals, counts!);
    return { layout: 'float64', data: totals, nulls: counts && emptyFlags(counts) };
  }
  const builder = new VectorBuilder(type, totals.length);
  for (let i = 0; i < totals.length; i++) {
    const total = i < carries.length ? add(totals[i], carries[i] ?? 0) : totals[i];
    builder.push(counts?.[i] === 0 ? null : fromTotal(total, counts?.[i] ?? 1));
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

const ANY_CALL = { accumulator: {} } as AggregateCall;
for (const states of [new Totals(ANY_CALL), new Extremes(ANY_CALL)]) keepShape(states);

/** The states for an aggregate whose first batch of arguments is `sample`: typed arrays where they will do. */
export function statesFor(call: AggregateCall, sample: readonly Vector[]): GroupStates {
  const { kernel } = call.accumulator;
  if (kernel === 'count') return new Counts();
  if (!kernel || !sample.length || !isNumbers(sample[0])) return definedStates(call);
  return kernel === 'min' || kernel === 'max' ? new Extremes(call) : new Totals(call);
}
