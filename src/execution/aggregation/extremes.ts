import { keepShape } from '../../columns/shapes.js';
import { grownInSteps, type Steps } from '../../columns/steps.js';
import type { Vector } from '../../columns/table.js';
import { storageOf, valuesOf, valueVector } from '../../columns/vector.js';
import type { AggregateCall } from '../../plan/expr.js';
import type { Long } from '../../values/value.js';
import type { SourceWriter } from '../loop/code.js';
import type { GroupStates } from './states.js';

/** The least or greatest number. */
export class Extremes implements GroupStates {
  private best: Float64Array = new Float64Array(0);
  private seen: Uint8Array = new Uint8Array(0);
  /** The best of the integers that no double holds. */
  private readonly large: (bigint | undefined)[] = [];
  private readonly isGreatest: boolean;

  constructor(private readonly call: AggregateCall) {
    this.isGreatest = call.accumulator.kernel === 'max';
  }

  get bytes(): number {
    return this.seen.length * 9 + this.heapBytes;
  }

  get heapBytes(): number {
    return this.large.length * 32;
  }

  *reach(groups: number): Steps {
    if (groups <= this.best.length) return;
    this.best = yield* grownInSteps(this.best, groups);
    this.seen = yield* grownInSteps(this.seen, groups);
  }

  add(group: number, value: Long): void {
    if (typeof value === 'bigint') {
      while (this.large.length <= group) this.large.push(undefined);
      if (this.large[group] === undefined || this.beats(value, this.large[group])) this.large[group] = value;
    } else if (this.seen[group] === 0 || this.beats(value, this.best[group])) {
      this.best[group] = value;
      this.seen[group] = 1;
    }
  }

  write(writer: SourceWriter, [value]: readonly string[]): string {
    const [best, seen] = [`${writer.bound(() => this.best)}[g]`, `${writer.bound(() => this.seen)}[g]`];
    const beats = this.isGreatest ? `!(x<=${best})&&${best}===${best}` : `!(x>=${best})&&x===x`;
    return `{const x=${value};if(typeof x!=='number')${writer.constant(this)}.add(g,x);else if((${beats})||${seen}===0){${best}=x;${seen}=1;}}`;
  }

  partial(start: number, end: number): Vector[] {
    const [best, seen] = [this.best.subarray(start, end), this.seen.subarray(start, end)];
    const nulls = seen.includes(0) ? seen.map(flag => flag ^ 1) : null;
    if (storageOf(this.call.type) === 'int32') return [{ layout: 'int32', data: new Int32Array(best), nulls }];
    const vector: Vector = { layout: 'float64', data: best, nulls };
    if (this.large.length <= start) return [vector];
    const values = (valuesOf(vector) as (number | null)[]).map((value, i) => {
      const large = this.large[start + i];
      return large !== undefined && (value === null || this.beats(large, value)) ? large : value;
    });
    return [valueVector(values)];
  }

  // biome-ignore lint/correctness/useYield: it is never long enough to pause
  *finish(start: number, end: number): Steps<Vector> {
    return this.partial(start, end)[0];
  }

  /** NaN is the greatest, and fails every comparison. */
  private beats(value: Long, held: Long): boolean {
    return this.isGreatest ? !(value <= held) && held === held : !(value >= held) && value === value;
  }
}

keepShape(new Extremes({ accumulator: {} } as AggregateCall));
