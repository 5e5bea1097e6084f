import type { Table } from '../../columns/table.js';
import { kernelOf } from '../../plan/aggregate-state.js';
import type { AggregateCall, Attribute } from '../../plan/expr.js';
import type { Context } from '../execution.js';
import { boxed, type Code, eitherNull, isTrue } from '../loop/code.js';
import { inputCode } from '../loop/column-code.js';
import { MemoWriter } from '../loop/memo-writer.js';
import { Pace } from '../loop/pace.js';
import { Extremes } from './extremes.js';
import { GatheredNumbers } from './gathered.js';
import type { GroupStates } from './states.js';
import { Counts, Totals } from './totals.js';
import { skipsNulls, type Target, type Update } from './update.js';

/** The typed arrays that hold an aggregate's states, if it has such. */
export function kernelStates(call: AggregateCall): GroupStates | undefined {
  const kernel = kernelOf(call);
  if (kernel === 'count') return new Counts(!!call.merges);
  if (kernel) return kernel === 'min' || kernel === 'max' ? new Extremes(call) : new Totals(call);
  return call.accumulator.ofNumbers ? new GatheredNumbers(call) : undefined;
}

/** A double is all that an inexact total needs of a 64-bit integer, and its words give that. */
const valueFor = ({ accumulator: { kernel, fromTotal } }: AggregateCall, { value, words }: Code): string =>
  words && value.includes('(') && kernel === 'avg' && !fromTotal ? `(${words[1]}*4294967296+(${words[0]}>>>0))` : value;

export function generatedUpdate(
  targets: readonly Target[],
  input: readonly Attribute[],
  sample: Table,
  hasKeys: boolean,
  context: Context,
): Update | undefined {
  const writer = new MemoWriter(context);
  writer.columns = new Map(input.map(({ id }, place) => [id, inputCode(writer, sample, place)]));
  for (const { call, states } of targets) {
    if (call.filter) writer.lines.push(`if(${isTrue(writer.writeShared(call.filter))}){`);
    const args = call.args.map(arg => (call.filter ? writer.write(arg) : writer.writeShared(arg)));
    if (skipsNulls(call)) writer.lines.push(`if(!${eitherNull(...args.map(arg => arg.isNull))})`);
    writer.lines.push(
      states.write(
        writer,
        args.map(arg => (skipsNulls(call) ? valueFor(call, arg) : boxed(arg))),
      ),
    );
    if (call.filter) writer.lines.push('}');
  }
  const generated = writer.compile<[groups: Int32Array | null, start: number, end: number], void>(
    ['groups', 'start', 'end'],
    `for(let i=start;i<end;i++){const g=${hasKeys ? 'groups[i]' : 0};\n${writer.lines.join('\n')}}`,
  );
  if (!generated) return undefined;
  const pace = new Pace(context);
  return function* (batch, groups) {
    const bound = generated.bind(batch);
    for (let row = 0; row < batch.length; ) {
      if (row > 0) yield null;
      const end = pace.until(row, batch.length);
      generated.run(bound, groups, row, end);
      pace.stop();
      row = end;
    }
  };
}
