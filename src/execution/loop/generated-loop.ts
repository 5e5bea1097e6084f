import { Scratch } from '../../columns/scratch.js';
import { BATCH_BYTES, BATCH_ROWS, type Table, type Vector } from '../../columns/table.js';
import { allocate, sliceVector, take, takeOrNull } from '../../columns/take.js';
import { storageOf } from '../../columns/vector.js';
import { rolesOf } from '../../physical/plan.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { missingColumn } from '../../plan/places.js';
import type { Context } from '../execution.js';
import type { LoopPlan, ProbePlan } from '../stages.js';
import { type Code, isTrue, NEVER } from './code.js';
import { inputCode } from './column-code.js';
import { MemoWriter } from './memo-writer.js';
import { type Output, writeOutput } from './outputs.js';
import { type Loop, Pace } from './pace.js';
import { fanOutOf, writeKeyFilter, writeProbe } from './probe-writer.js';

/** A reader that keeps nothing gets batches that stay in the processor's cache. */
const REUSED_ROWS = 2 ** 14;

/** A table whose rows the loop names by their numbers: the batch, or a join's build side. */
interface Side {
  readonly row: string;
  readonly table?: Table;
  readonly isOuter?: boolean;
  rows: Int32Array;
}

const NO_ROWS = new Int32Array(0);

/** Writes a chain of filters, projections and probes as the body of one loop. */
class LoopWriter extends MemoWriter {
  readonly sides: Side[] = [{ row: 'i', rows: NO_ROWS }];
  opened = 0;
  drops = false;
  /** Conditions that are cheap and cannot fail. They are tested together, which spares branches that no one can predict. */
  private pending: string[] = [];

  writeAll(plans: readonly (LoopPlan | ProbePlan)[], sample: Table): Code[] {
    let codes = plans[0].input.map((_, place) => inputCode(this, sample, place));
    for (const plan of plans) {
      this.columns = new Map(plan.input.map(({ id }, place) => [id, codes[place]]));
      this.forget();
      if (plan.kind === 'loop') this.writeSteps(plan);
      else {
        this.branch();
        const { row, opened } = writeProbe(this, sample, plan, this.sides.length);
        if (row)
          this.sides.push({ row, table: plan.built.table, isOuter: rolesOf(plan.method).keepsProbe, rows: NO_ROWS });
        this.opened += opened;
        this.drops = true;
      }
      codes = plan.output.map(column => this.columns.get(column.id) ?? missingColumn(column));
    }
    return codes;
  }

  /** The conditions that have not been branched on, as 0 or 1. */
  takePending(): string {
    return this.pending.splice(0).join('&') || '1';
  }

  branch(): void {
    if (this.pending.length > 0) this.lines.push(`if((${this.takePending()})===0)continue;`);
  }

  /** Whether the expression is operators over numbers that are at hand. */
  private isCheap(expr: Expr): boolean {
    if (expr.kind === 'attribute')
      return storageOf(expr.type) !== 'values' && !this.columns.get(expr.id)?.value.includes('(');
    return (
      expr.kind === 'literal' ||
      (expr.kind === 'call' && this.isSimple(expr) && expr.args.every(arg => this.isCheap(arg)))
    );
  }

  private writeSteps({ steps }: LoopPlan): void {
    for (const step of steps) {
      const isCheap = step.kind !== 'keys' && this.isCheap(step.expr);
      if (!isCheap) this.branch();
      const code = this.writeShared(step.expr);
      if (step.kind === 'compute') {
        const isRead = code.origin || 'remembered' in code || step.expr.kind === 'literal' || /^\w+$/.test(code.value);
        this.columns.set(step.attribute.id, isRead ? code : this.held(code));
        continue;
      }
      this.drops = true;
      if (step.kind === 'keys') writeKeyFilter(this, code, step.filter);
      else if (isCheap) this.pending.push(`+${isTrue(code)}`);
      else this.lines.push(`if(!${isTrue(code)})continue;`);
    }
  }

  /** The code with its value in a variable, so that it is computed once. */
  private held(code: Code): Code {
    if (code.isNull === NEVER) return { value: this.keep(code.value), isNull: NEVER };
    const isNull = this.keep(code.isNull);
    return { value: this.keep(`${isNull}?0:${code.value}`), isNull };
  }
}

function gathered(
  side: Side,
  table: Table,
  places: readonly number[],
  length: number,
  make: typeof allocate,
): Vector[] {
  const [rows, vectors] = [side.rows.subarray(0, length), places.map(place => table.vectors[place])];
  return side.isOuter ? takeOrNull(vectors, rows, make) : vectors.map(vector => take(vector, rows, make));
}

/**
 * One function that carries a row through all the plans in local variables, for batches shaped as `sample` is. Columns
 * that are only passed on are fetched afterwards, by the numbers of the rows that remain. With `reuses`, each batch
 * overwrites the one before it.
 */
export function generatedLoop(
  plans: readonly (LoopPlan | ProbePlan)[],
  sample: Table,
  context: Context,
  reuses: boolean,
): Loop | undefined {
  const writer = new LoopWriter(context);
  const codes = writer.writeAll(plans, sample);
  const columns: readonly Attribute[] = plans.at(-1)!.output;
  const { sides, lines } = writer;
  const isPlain = (code: Code, index: number): boolean =>
    !!code.origin ||
    (code.isNull === NEVER && ['int32', 'float64', 'boolean'].includes(storageOf(columns[index].type)));
  if (!codes.every(isPlain)) writer.branch();
  const outputs = codes.map((code, index): Output | undefined =>
    code.origin ? undefined : writeOutput(writer, columns[index].type, code),
  );
  const places = sides.map((_, side) => [
    ...new Set(codes.flatMap(({ origin }) => (origin?.side === side ? [origin.place] : []))),
  ]);
  for (const [index, side] of sides.entries())
    if (places[index].length > 0 && writer.drops) lines.push(`${writer.bound(() => side.rows)}[k]=${side.row};`);
  const hasValues = lines.some(line => line.includes('size+='));
  const generated = writer.compile<[start: number, end: number, k: number, last: number, cursor: Float64Array], number>(
    ['start', 'end', 'k', 'last', 'cursor'],
    [
      `let i=start,size=cursor[1];for(;i<end&&k<=last${hasValues ? `&&size<${BATCH_BYTES}` : ''};i++){`,
      ...lines,
      `k+=${writer.takePending()};${'}'.repeat(writer.opened)}}cursor[0]=i;cursor[1]=size;return k;`,
    ].join('\n'),
  );
  if (!generated) return undefined;

  const fanOut = plans.reduce((product, plan) => product * (plan.kind === 'probe' ? fanOutOf(plan) : 1), 1);
  const [scratch, cursor, pace] = [new Scratch(), new Float64Array(2), new Pace(context)];
  const isExact = !reuses && !writer.drops;
  const make = reuses ? scratch.allocate : allocate;

  return function* (batch, limit) {
    for (let [next, left] = [0, limit]; next < batch.length && left > 0; ) {
      const first = next;
      const capacity = Math.min((batch.length - next) * fanOut, reuses ? REUSED_ROWS : BATCH_ROWS, left);
      scratch.reset();
      for (const output of outputs) output?.start(capacity, isExact ? allocate : scratch.allocate);
      if (writer.drops)
        for (const [index, side] of sides.entries()) if (places[index].length > 0) side.rows = scratch.ints(capacity);
      const [bound, last] = [generated.bind(batch), capacity - fanOut];
      let length = 0;
      cursor[1] = 0;
      for (;;) {
        length = generated.run(bound, next, pace.until(next, batch.length), length, last, cursor);
        next = cursor[0] | 0;
        pace.stop();
        if (next === batch.length || length > last || cursor[1] >= BATCH_BYTES) break;
        yield null;
      }
      left -= length;
      if (length === 0) continue;
      const keptAll = length === next - first && fanOut === 1;
      const passed = sides.map((side, index) =>
        index === 0 && keptAll
          ? places[0].map(place => sliceVector(batch.vectors[place], first, next))
          : gathered(side, side.table ?? batch, places[index], length, make),
      );
      const vectors = codes.map(({ origin }, index) =>
        origin
          ? passed[origin.side][places[origin.side].indexOf(origin.place)]
          : outputs[index]!.finish(length, !reuses && (!isExact || length < capacity)),
      );
      yield { length, vectors };
    }
  };
}
