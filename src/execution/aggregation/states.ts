import { VectorBuilder } from '../../columns/builder.js';
import { keepShape } from '../../columns/shapes.js';
import type { Steps } from '../../columns/steps.js';
import type { Vector } from '../../columns/table.js';
import { valueVector } from '../../columns/vector.js';
import type { AggregateCall } from '../../plan/expr.js';
import type { Value } from '../../values/value.js';
import type { SourceWriter } from '../loop/code.js';

/** One aggregate's state in every group. A call that `merges` adds partial states in place of inputs. */
export interface GroupStates {
  /** Roughly what the states take, and how much of that lies on the heap. */
  readonly bytes: number;
  readonly heapBytes?: number;
  /** Makes room for so many groups, and so many more rows. */
  reach(groups: number, rows: number): Steps | undefined;
  add(group: number, ...values: never[]): void;
  /** The statement that does what `add` does to the group `g`. */
  write(writer: SourceWriter, values: readonly string[]): string;
  /** The states of some groups, as `stateTypes` lists them. */
  partial(start: number, end: number): Vector[];
  finish(start: number, end: number): Steps<Vector>;
}

/** Runs any aggregate by its definition. */
export class DefinedStates implements GroupStates {
  private readonly states: unknown[] = [];
  private readonly step: (state: unknown, ...values: Value[]) => unknown;
  private readonly stateBytes: number;

  constructor(private readonly call: AggregateCall) {
    const { add, merge, gather, init, userCode } = call.accumulator;
    this.step = (call.merges ? (gather ?? merge) : add) as DefinedStates['step'];
    const example = userCode ? undefined : init?.();
    this.stateBytes = 160 + (ArrayBuffer.isView(example) ? example.byteLength : 0);
  }

  get bytes(): number {
    return this.states.length * this.stateBytes;
  }

  get heapBytes(): number {
    return this.states.length * 160;
  }

  reach(groups: number): undefined {
    while (this.states.length < groups) this.states.push(this.call.accumulator.init());
  }

  add(group: number, ...values: Value[]): void {
    this.states[group] = this.step(this.states[group], ...values);
  }

  write(writer: SourceWriter, values: readonly string[]): string {
    const [states, step] = [writer.constant(this.states), writer.constant(this.step)];
    writer.callees.push(`${this.call.name}:${this.call.merges}`);
    return `{const old=${states}[g],next=${step}(${['old', ...values]});if(typeof next!=='object'||next!==old)${states}[g]=next;}`;
  }

  partial(start: number, end: number): Vector[] {
    return [valueVector(this.states.slice(start, end) as Value[])];
  }

  *finish(start: number, end: number): Steps<Vector> {
    const { accumulator, type, merges } = this.call;
    const builder = new VectorBuilder(type, end - start);
    for (let group = start; group < end; group++) {
      const state = this.states[group];
      builder.push(
        accumulator.result(accumulator.gather && !merges ? accumulator.gather(accumulator.init(), state) : state),
      );
      this.states[group] = undefined;
      if ((group & 1023) === 1023) yield null;
    }
    return builder.finish();
  }
}

keepShape(new DefinedStates({ accumulator: {} } as AggregateCall));
