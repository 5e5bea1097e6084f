import { comparatorOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { widerTypeKeepingStrings } from '../coercion/common-type.js';
import { castToCommon, checkOrderable } from '../coercion/operands.js';
import { type ScalarDefinition, scalar } from '../definition.js';

function extreme(name: string, sign: 1 | -1): ScalarDefinition {
  return scalar({
    names: [name],
    signature: 'first: any, second: any, ...others: any -> first',
    summary: `The ${name} of the arguments that are not null.`,
    acceptsNull: true,
    neverFails: true,
    bind: call => {
      const args = castToCommon(call, call.args, widerTypeKeepingStrings);
      const { type } = args[0];
      checkOrderable(call, type);
      const compare = comparatorOf(type);
      const pick = (best: Value, next: Value): Value =>
        next !== null && (best === null || sign * compare(next, best) > 0) ? next : best;
      const run = args.length === 2 ? pick : (...values: Value[]) => values.reduce(pick);
      return { args, type, nullable: args.every(arg => arg.nullable), run };
    },
  });
}

export const extremes: readonly ScalarDefinition[] = [extreme('greatest', 1), extreme('least', -1)];
