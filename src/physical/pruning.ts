import { SparkError } from '../errors/index.js';
import { evaluateConstant } from '../interpreter/evaluate.js';
import { type ColumnTest, columnTestOf, substituted } from '../optimizer/conditions.js';
import { conjuncts, literal } from '../plan/build.js';
import type { Attribute, Expr } from '../plan/expr.js';
import { isFoldable, referencesOf } from '../plan/expr-tree.js';
import type { Bounds, ColumnFilter } from '../plan/source.js';
import { comparatorOf } from '../values/ordering.js';
import type { Value } from '../values/value.js';

/** The conditions that a source can understand. */
export function columnFiltersOf(
  conditions: readonly Expr[],
  columns: readonly Attribute[],
  places: readonly number[],
): ColumnFilter[] {
  return conditions.flatMap(conjuncts).flatMap((condition): ColumnFilter[] => {
    const found = columnTestOf(condition);
    const place = found ? columns.findIndex(({ id }) => id === found.column.id) : -1;
    return found && place >= 0 && found.test !== 'in'
      ? [{ column: places[place], test: found.test, value: found.value }]
      : [];
  });
}

function mayMeet({ column, test, value }: ColumnTest, { min, max, nulls }: Bounds, rows: number | undefined): boolean {
  if (test === 'null') return nulls !== 0;
  if (rows !== undefined && nulls === rows) return false;
  const compare = comparatorOf(column.type);
  const fromMin = (own: Value): number => (min === undefined || min === null ? 1 : compare(own, min));
  const fromMax = (own: Value): number => (max === undefined || max === null ? -1 : compare(own, max));
  const isWithin = (own: Value): boolean => own !== null && fromMin(own) >= 0 && fromMax(own) <= 0;
  switch (test) {
    case 'in':
      return (value as Value[]).some(isWithin);
    case '=':
      return isWithin(value!);
    case '<':
      return fromMin(value!) > 0;
    case '<=':
      return fromMin(value!) >= 0;
    case '>':
      return fromMax(value!) < 0;
    case '>=':
      return fromMax(value!) <= 0;
    default:
      return true;
  }
}

/** Whether the condition holds, when it reads only columns that have one value. */
function onConstants(condition: Expr, boundsOf: (id: number) => Bounds | undefined): boolean | undefined {
  const values = new Map<number, Expr>();
  for (const { id, type } of referencesOf(condition).values()) {
    const constant = boundsOf(id)?.constant;
    if (constant === undefined) return undefined;
    values.set(id, literal(constant, type));
  }
  const constant = substituted(condition, values);
  try {
    return isFoldable(constant) ? evaluateConstant(constant) === true : undefined;
  } catch (error) {
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

/** Whether some of so many rows with these bounds may meet the condition. */
export function mayPass(
  condition: Expr,
  boundsOf: (id: number) => Bounds | undefined,
  rows: number | undefined,
): boolean {
  if (condition.kind === 'and') return condition.args.every(arg => mayPass(arg, boundsOf, rows));
  if (condition.kind === 'or') return condition.args.some(arg => mayPass(arg, boundsOf, rows));
  const holds = onConstants(condition, boundsOf);
  if (holds !== undefined) return holds;
  const test = columnTestOf(condition);
  const bounds = test && boundsOf(test.column.id);
  return !bounds || mayMeet(test, bounds, rows);
}
