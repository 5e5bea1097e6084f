import { AnalysisError } from '../../errors/index.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import { literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { isFoldable } from '../../plan/expr-tree.js';
import type { Range } from '../../plan/plan.js';
import { KEYWORDS } from '../../sql/keywords.js';
import * as T from '../../types/index.js';
import { add } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import { type CallSite, generator } from '../definition.js';

function rangeArgument(arg: Expr, call: CallSite): Expr {
  const fail = (errorClass: string, wanted: string): Error =>
    new AnalysisError(errorClass, `The arguments of range must be ${wanted}, and ${exprText(arg)} is not.`);
  if (!isFoldable(arg)) throw fail('NON_FOLDABLE_ARGUMENT', 'constants');
  const value = T.isNumeric(arg.type) || arg.type.kind === 'string' ? evaluateConstant(call.cast(arg, T.LONG)) : null;
  if (value === null) throw fail('UNEXPECTED_INPUT_TYPE', 'whole numbers');
  return literal(value, T.LONG);
}

/** The bounds in a bound call of `range`. */
export function rangeArguments(args: readonly Expr[]): Pick<Range, 'start' | 'end' | 'step'> {
  const [first, second, step = 1] = args.map(arg => evaluateConstant(arg) as Long);
  return second === undefined ? { start: 0, end: first, step } : { start: first, end: second, step };
}

export const tableFunctions = [
  generator({
    names: ['range'],
    signature: ['end: any -> table', 'start: any, end: any, step?: any, partitions?: any -> table'],
    summary: 'A table with the column id, from the start (0 by default) up to but not including the end.',
    bind(call) {
      const args = call.args.map(arg => rangeArgument(arg, call));
      const { start, end, step } = rangeArguments(args);
      if (step === 0) throw new AnalysisError('FAILED_FUNCTION_CALL', 'The step of range cannot be 0.');
      function* run(): Generator<Long[]> {
        for (let id = start; step > 0 ? id < end : id > end; id = add(id, step)) yield [id];
      }
      return { args, fields: [T.field('id', T.LONG, false)], run };
    },
  }),
  generator({
    names: ['sql_keywords'],
    signature: '-> table',
    summary: "A table of the words that Spark's grammar knows. None is reserved.",
    bind: () => ({
      fields: [T.field('keyword', T.STRING, false), T.field('reserved', T.BOOLEAN, false)],
      run: () =>
        KEYWORDS.trim()
          .split(/\s+/)
          .map(keyword => [keyword, false]),
    }),
  }),
];
