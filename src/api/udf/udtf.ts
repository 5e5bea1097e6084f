import { type GeneratorDefinition, generator } from '../../builtins/definition.js';
import type { StructType } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { Column } from '../column/column.js';
import { rowSchemaOf } from '../schema/schema.js';
import type { RowOfSchema, TypeLike } from '../typing/ddl.js';
import type { Spread } from '../typing/recipe.js';
import type { EntriesOf } from '../typing/rows.js';
import { isAtom } from '../values/infer.js';
import { exportersOf, guarded, resultImporter, type UserCode } from './boundary.js';
import type { ArgumentsFor, CallNeeds, UdfOptions } from './udf.js';
import { callable, checkedFunction, describedAs, type UserDefined } from './user-function.js';

/** A user's generator, for a select list. Once registered it also works in LATERAL VIEW and in FROM. */
export interface UserDefinedTableFunction<
  Parameters extends readonly unknown[] = unknown[],
  Row = object,
  SeesNull = false,
> extends UserDefined {
  <const Args extends ArgumentsFor<Parameters>>(
    ...columns: Args & readonly unknown[]
  ): Column<unknown, Spread<EntriesOf<Row>[]>, CallNeeds<Args, Parameters, SeesNull>>;
}

/** Converts the rows that a user's code makes, one at a time. A row of one column may be the value alone. */
export function rowsImporter(
  name: string,
  schema: StructType,
  timeZone: string,
): (make: () => unknown) => Iterable<readonly Value[]> {
  const convert = resultImporter(name, schema, timeZone, false);
  const isBare = (row: unknown): boolean => schema.fields.length === 1 && (row === null || isAtom(row));
  return function* (make) {
    const rows = guarded(name, () => ((make() ?? []) as Iterable<unknown>)[Symbol.iterator]());
    try {
      for (let step = guarded(name, () => rows.next()); !step.done; step = guarded(name, () => rows.next())) {
        yield convert(isBare(step.value) ? [step.value] : step.value) as Value[];
      }
    } finally {
      rows.return?.();
    }
  };
}

function definitionOf(name: string, code: UserCode, schema: StructType, callOnNull: boolean): GeneratorDefinition {
  return generator({
    ...describedAs(name),
    bind: ({ types, settings: { timeZone } }) => {
      const [exporters, rowsOf] = [exportersOf(types, timeZone), rowsImporter(name, schema, timeZone)];
      const run = (...args: Value[]): Iterable<readonly Value[]> =>
        !callOnNull && args.includes(null) ? [] : rowsOf(() => code(...args.map((arg, i) => exporters[i](arg))));
      return { fields: schema.fields, run: Object.assign(run, { userCode: code }) };
    },
  });
}

/** Makes a table function of one that returns or yields rows. A null argument gives no rows unless `callOnNull` is set. */
export function udtf<
  Parameters extends readonly unknown[],
  const Schema extends TypeLike,
  SeesNull extends boolean = false,
>(
  code: (...args: Parameters) => Iterable<unknown> | null | undefined,
  schema: Schema,
  options: Omit<UdfOptions<SeesNull>, 'deterministic'> = {},
): UserDefinedTableFunction<Parameters, RowOfSchema<Schema>, SeesNull> {
  const [checked, rowSchema] = [
    checkedFunction(code as unknown as UserCode, 'The first argument of udtf'),
    rowSchemaOf(schema),
  ];
  return callable(options.name ?? (code.name || 'UDTF'), name =>
    definitionOf(name, checked, rowSchema, options.callOnNull ?? false),
  );
}
