import { type GeneratorDefinition, generator } from '../../builtins/definition.js';
import { notImplemented } from '../../errors/index.js';
import type { StructType } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { Column } from '../column/column.js';
import { rowSchemaOf } from '../schema/schema.js';
import type { RowOfSchema, TypeLike } from '../typing/ddl.js';
import type { Spread } from '../typing/recipe.js';
import type { EntriesOf } from '../typing/rows.js';
import type { Provenance } from '../values/import.js';
import { isAtom } from '../values/infer.js';
import { concurrencyOf } from './awaited.js';
import {
  attempted,
  checkedResult,
  exportersOf,
  guarded,
  NOT_DECLARED_ASYNC,
  resultImporter,
  type UserCode,
} from './boundary.js';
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

/** Converts a row that a user's code made. A row of one column may be the value alone. */
export function rowImporter(
  name: string,
  schema: StructType,
  timeZone: string,
  provenance?: Provenance,
): (row: unknown) => Value[] {
  const convert = resultImporter(name, schema, timeZone, false, provenance);
  const isBare = (row: unknown): boolean => schema.fields.length === 1 && (row === null || isAtom(row));
  return row => convert(isBare(row) ? [row] : row) as Value[];
}

/** Converts the rows that a user's code makes, one at a time. */
export function rowsImporter(
  name: string,
  schema: StructType,
  timeZone: string,
  provenance?: Provenance,
): (make: () => unknown) => Iterable<readonly Value[]> {
  const convert = rowImporter(name, schema, timeZone, provenance);
  return function* (make) {
    const made = checkedResult(name, attempted(name, make), NOT_DECLARED_ASYNC) ?? [];
    const rows = guarded(name, () => (made as Iterable<unknown>)[Symbol.iterator]());
    try {
      for (let step = guarded(name, () => rows.next()); !step.done; step = guarded(name, () => rows.next())) {
        yield convert(step.value);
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
  options: Pick<UdfOptions<SeesNull>, 'callOnNull' | 'name'> = {},
): UserDefinedTableFunction<Parameters, RowOfSchema<Schema>, SeesNull> {
  if (concurrencyOf(code)) throw notImplemented('an async table function; use flatMap, or explode an async udf');
  const [checked, rowSchema] = [
    checkedFunction(code as unknown as UserCode, 'The first argument of udtf'),
    rowSchemaOf(schema),
  ];
  return callable(options.name ?? (code.name || 'UDTF'), name =>
    definitionOf(name, checked, rowSchema, options.callOnNull ?? false),
  );
}
