import { anyNullable, literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { caseText } from '../../plan/expr-text.js';
import { BOOLEAN, NULL } from '../../types/index.js';
import { castToCommon } from '../coercion/operands.js';
import { type CallSite, type ScalarDefinition, scalar } from '../definition.js';

/** One of two expressions of the same type. */
export function choice(condition: Expr, whenTrue: Expr, otherwise: Expr): Expr {
  return {
    kind: 'case',
    args: [condition, whenTrue, otherwise],
    type: whenTrue.type,
    nullable: anyNullable([whenTrue, otherwise]),
  };
}

function bindCase(call: CallSite): Expr {
  const given = call.args.length % 2 ? call.args : [...call.args, literal(null, NULL)];
  const isCondition = (index: number): boolean => index % 2 === 0 && index < given.length - 1;
  const results = castToCommon(
    call,
    given.filter((_, index) => !isCondition(index)),
  );
  const wrong = given.findIndex((arg, index) => isCondition(index) && arg.type !== BOOLEAN);
  if (wrong >= 0) throw call.unexpectedType(wrong, 'BOOLEAN');
  const args = given.map((arg, index) => (isCondition(index) ? arg : results[index >> 1]));
  // No branch after the literal TRUE can be reached.
  const certain = given.findIndex((arg, index) => isCondition(index) && arg.kind === 'literal' && arg.value === true);
  const reachable = certain < 0 ? results : results.slice(0, certain / 2 + 1);
  return { kind: 'case', args, type: results[0].type, nullable: anyNullable(reachable) };
}

export const branches: readonly ScalarDefinition[] = [
  scalar({
    names: ['if'],
    signature: 'condition: strict boolean, whenTrue: T, otherwise: T -> T',
    summary: 'The second argument if the condition is true, and the third if it is false or null.',
    display: args => `(IF(${args.join(', ')}))`,
    bind: ({ args }) => choice(args[0], args[1], args[2]),
  }),
  scalar({
    names: ['when', 'case'],
    signature: 'condition: any, result: any, ...more: any -> result',
    summary: 'The result after the first true condition; failing that the odd last argument, or null.',
    display: caseText,
    bind: bindCase,
  }),
  scalar({
    names: ['nvl2'],
    signature: 'value: any, ifNotNull: T, ifNull: T -> T',
    summary: 'The second argument if the first is not null, otherwise the third.',
    bind: ({ args, call }) => choice(call('isnotnull', args[0]), args[1], args[2]),
  }),
];
