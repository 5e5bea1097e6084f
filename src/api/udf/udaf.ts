import { type AggregateDefinition, accumulator, aggregate } from '../../builtins/definition.js';
import type { DataType } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { Column } from '../column/column.js';
import { typeOrSchemaOf } from '../schema/schema.js';
import type { TypeLike, ValueOfType } from '../typing/ddl.js';
import type { Aggregating } from '../typing/recipe.js';
import { exportersOf, guarded, resultImporter } from './boundary.js';
import type { ArgumentsFor, CallNeeds, UdfOptions } from './udf.js';
import { callable, checkedFunction, describedAs, type UserDefined } from './user-function.js';

/** An aggregate in the shape of Spark's `Aggregator`. The state is any JavaScript value. */
export interface Aggregator<State, Parameters extends readonly unknown[]> {
  /** A new state for no rows. */
  zero(): State;
  /** The state after one more row. It may change the state that it is given. */
  reduce(state: State, ...values: Parameters): State;
  /** The state of two runs of rows together, changing neither. With it, a sliding frame costs the same at any width. */
  merge?(earlier: State, later: State): State;
  /** The result for a state, which it must leave as it is. Without this the state is the result. */
  finish?(state: State): unknown;
}

/** A user's aggregate, for `agg` and for `over`. */
export interface UserDefinedAggregate<
  Parameters extends readonly unknown[] = unknown[],
  Result = unknown,
  SeesNull = false,
> extends UserDefined {
  <const Args extends ArgumentsFor<Parameters>>(
    ...columns: Args & readonly unknown[]
  ): Column<Result | null, string, CallNeeds<Args, Parameters, SeesNull> | Aggregating>;
}

function definitionOf(
  name: string,
  code: Aggregator<unknown, unknown[]>,
  type: DataType,
  acceptsNull: boolean,
): AggregateDefinition {
  return aggregate({
    ...describedAs(name),
    bind: ({ types, settings: { timeZone } }) => {
      const [exporters, convert] = [exportersOf(types, timeZone), resultImporter(name, type, timeZone)];
      const merge = (earlier: unknown, later: unknown): unknown => guarded(name, () => code.merge!(earlier, later));
      return {
        type,
        accumulator: accumulator<unknown>({
          init: () => guarded(name, () => code.zero()),
          add: (state, ...args: Value[]) =>
            guarded(name, () => code.reduce(state, ...args.map((arg, i) => exporters[i](arg)))),
          result: state => convert(guarded(name, () => (code.finish ? code.finish(state) : state))),
          merge: code.merge && merge,
          acceptsNull,
          userCode: code,
        }),
      };
    },
  });
}

/** Makes an aggregate function. A row with a null argument is skipped unless `callOnNull` is set. */
export function udaf<
  State,
  Parameters extends readonly unknown[],
  const Type extends TypeLike,
  SeesNull extends boolean = false,
>(
  aggregator: Aggregator<State, Parameters>,
  returnType: Type,
  options: Pick<UdfOptions<SeesNull>, 'callOnNull' | 'name'> = {},
): UserDefinedAggregate<Parameters, ValueOfType<Type>, SeesNull> {
  checkedFunction(aggregator?.zero, "An aggregator's zero");
  checkedFunction(aggregator.reduce, "An aggregator's reduce");
  const [code, type] = [
    aggregator as Aggregator<unknown, never> as Aggregator<unknown, unknown[]>,
    typeOrSchemaOf(returnType),
  ];
  return callable(options.name ?? 'UDAF', name => definitionOf(name, code, type, options.callOnNull ?? false));
}
