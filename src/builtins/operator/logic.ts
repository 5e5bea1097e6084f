import { logical } from '../../plan/build.js';
import { BOOLEAN } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import { meetDecimal, type OperandTypes, promoteStringsForComparison, unify } from '../coercion/operands.js';
import { type ScalarDefinition, scalar } from '../definition.js';

const CONDITIONS: OperandTypes = { words: 'booleans', forNulls: BOOLEAN, accepts: type => type === BOOLEAN };

function connective(kind: 'and' | 'or', summary: string): ScalarDefinition {
  return scalar({
    names: [kind],
    signature: 'left: any, right: any, ...more: any -> boolean',
    summary,
    display: args =>
      '('.repeat(args.length - 1) +
      args[0] +
      args
        .slice(1)
        .map(text => ` ${kind.toUpperCase()} ${text})`)
        .join(''),
    bind: call => {
      const conditions = [call.args[0]];
      for (const next of call.args.slice(1)) {
        const pair = meetDecimal(call, [conditions.pop()!, next]);
        conditions.push(...unify(call, call.ansi ? promoteStringsForComparison(call, pair) : pair, CONDITIONS));
      }
      return logical(kind, conditions);
    },
  });
}

const NULL_TEST = { signature: 'value: any -> boolean', acceptsNull: true, nullable: false, neverFails: true };

export const logicOperators: readonly ScalarDefinition[] = [
  connective('and', 'True if all conditions are, false if any is false, and otherwise null.'),
  connective('or', 'True if any condition is, false if all are false, and otherwise null.'),
  scalar({
    names: ['not', '!'],
    signature: 'condition: boolean -> boolean',
    summary: 'The opposite of a condition.',
    display: ([condition]) => `(NOT ${condition})`,
    run: (condition: boolean) => !condition,
    inline: '!',
    neverFails: true,
  }),
  scalar({
    ...NULL_TEST,
    names: ['isnull'],
    summary: 'Whether the value is null.',
    display: ([value]) => `(${value} IS NULL)`,
    run: (value: Value) => value === null,
  }),
  scalar({
    ...NULL_TEST,
    names: ['isnotnull'],
    summary: 'Whether the value is not null.',
    display: ([value]) => `(${value} IS NOT NULL)`,
    run: (value: Value) => value !== null,
  }),
  scalar({
    ...NULL_TEST,
    names: ['isnan'],
    signature: 'value: double|float -> boolean',
    summary: 'Whether the value is NaN. Null is not.',
    run: Number.isNaN,
  }),
];
