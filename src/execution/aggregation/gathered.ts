import { VectorBuilder } from '../../columns/builder.js';
import { keepShape } from '../../columns/shapes.js';
import { grownInSteps, inSteps, type Steps } from '../../columns/steps.js';
import type { Vector } from '../../columns/table.js';
import { internalError } from '../../errors/index.js';
import type { AggregateCall } from '../../plan/expr.js';
import type { Long } from '../../values/value.js';
import type { SourceWriter } from '../loop/code.js';
import type { GroupStates } from './states.js';

function place(groups: Int32Array, values: Float64Array, next: Int32Array, into: Float64Array): void {
  for (let row = 0; row < groups.length; row++) into[next[groups[row]]++] = values[row];
}

/** Keeps numbers off the heap with their groups, for an aggregate that needs each group's side by side. */
export class GatheredNumbers implements GroupStates {
  private readonly chunks: { groups: Int32Array; values: Float64Array }[] = [];
  private groups: Int32Array = new Int32Array(0);
  private values: Float64Array = new Float64Array(0);
  /** How much of the last chunk is used. */
  private readonly used = new Int32Array(1);
  /** Each group's count, and once the numbers are laid out its end. */
  private counts: Int32Array = new Int32Array(0);
  private laidOut?: Float64Array;
  bytes = 0;

  constructor(private readonly call: AggregateCall) {}

  *reach(groups: number, rows: number): Steps {
    if (groups > this.counts.length) this.counts = yield* grownInSteps(this.counts, groups);
    if (this.used[0] + rows <= this.values.length) return;
    this.close();
    [this.groups, this.values] = [new Int32Array(rows), new Float64Array(rows)];
    this.bytes += rows * 20;
  }

  add(group: number, value: Long): void {
    this.groups[this.used[0]] = group;
    this.values[this.used[0]++] = Number(value);
    this.counts[group]++;
  }

  write(writer: SourceWriter, [value]: readonly string[]): string {
    const [groups, values, counts] = [
      writer.bound(() => this.groups),
      writer.bound(() => this.values),
      writer.bound(() => this.counts),
    ];
    return `{const x=${value},at=${writer.constant(this.used)}[0]++;${groups}[at]=g;${values}[at]=typeof x==='number'?x:Number(x);${counts}[g]++;}`;
  }

  partial(): never {
    throw internalError('An aggregate that keeps its inputs has no partial state');
  }

  *finish(start: number, end: number): Steps<Vector> {
    this.laidOut ??= yield* this.layOut();
    const builder = new VectorBuilder(this.call.type, end - start);
    for (let group = start, work = 0; group < end; group++) {
      const values = this.laidOut.subarray(group === 0 ? 0 : this.counts[group - 1], this.counts[group]);
      builder.push(yield* this.call.accumulator.ofNumbers!(values));
      work += values.length + 64;
      if (work < 2 ** 18) continue;
      work = 0;
      yield null;
    }
    return builder.finish();
  }

  private close(): void {
    this.chunks.push({ groups: this.groups.subarray(0, this.used[0]), values: this.values });
    this.used[0] = 0;
  }

  private *layOut(): Steps<Float64Array> {
    this.close();
    const { counts } = this;
    let total = 0;
    yield* inSteps(counts.length, (start, end) => {
      for (let group = start; group < end; group++) [counts[group], total] = [total, total + counts[group]];
    });
    const all = new Float64Array(total);
    for (const { groups, values } of this.chunks.splice(0)) {
      place(groups, values, counts, all);
      yield null;
    }
    return all;
  }
}

keepShape(new GatheredNumbers({} as AggregateCall));
