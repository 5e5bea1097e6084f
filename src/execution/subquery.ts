import type { Table, Vector } from '../columns/table.js';
import { nullsOf, readerOf, rowReaderOf, valuesOf, valueVector } from '../columns/vector.js';
import { SparkError } from '../errors/index.js';
import { outerReferencesOf } from '../optimizer/index.js';
import type { Attribute, Subquery } from '../plan/expr.js';
import type { Plan } from '../plan/plan.js';
import { containsType, type DataType, DEFAULT_COLLATION, field, StructType } from '../types/index.js';
import { type EqualityKey, equalityKeyOf } from '../values/ordering.js';
import type { Value } from '../values/value.js';
import { complete, type Execution, gather } from './execution.js';
import { KeyCoder } from './keys/key-coder.js';
import { ABSENT } from './keys/pair-table.js';

const MAX_REMEMBERED = 2 ** 20;

/** Values that are equal under a collation may still give a subquery different results. */
const isCollated = (type: DataType): boolean => type.kind === 'string' && type.collation !== DEFAULT_COLLATION;

/** Runs a plan for the values of its outer columns, once for each distinct set of them. */
export function perOuterRow<Result>(
  plan: Plan,
  correlated: readonly Attribute[],
  execution: Execution,
  summarise: (table: Table) => Result,
): (outer: Value[]) => Result {
  const ids = correlated.map(({ id }) => id);
  const run = (outer: Value[]): Result =>
    summarise(execution.withOuter(ids, outer, () => complete(gather(plan, execution))));
  // The plan may also read the columns of queries further out.
  const further = [...outerReferencesOf(plan).values()].filter(({ id }) => !ids.includes(id));
  const cells = further.map(({ id }) => execution.outer(id));
  const type = new StructType([...correlated, ...further].map(({ name, type }) => field(name, type)));
  if (containsType(type, isCollated)) return run;
  const keyOf = equalityKeyOf(type);
  const results = new Map<EqualityKey, Result>();
  return outer => {
    const key = type.fields.length === 0 ? '' : keyOf([...outer, ...cells.map(cell => cell.value)]);
    if (!results.has(key)) {
      if (results.size === MAX_REMEMBERED) results.clear();
      results.set(key, run(outer));
    }
    return results.get(key)!;
  };
}

function onlyValue(table: Table): Value {
  if (table.length <= 1) return table.length === 0 ? null : readerOf(table.vectors[0])(0);
  throw new SparkError(
    'SCALAR_SUBQUERY_TOO_MANY_ROWS',
    'A subquery that is used as a value gave more than one row. Aggregate it, or add LIMIT 1.',
  );
}

/** A `Set` answers for one value far sooner than a coder does, but holds fewer. */
function setMembership({ type }: Attribute, vector: Vector): (values: Value[]) => Value {
  const keyOf = equalityKeyOf(type);
  const members = new Set(valuesOf(vector).map(value => (value === null ? null : keyOf(value))));
  const otherwise = members.has(null) ? null : false;
  return ([value]) => (value === null ? (members.size > 0 ? null : false) : members.has(keyOf(value)) || otherwise);
}

/** IN, which is null when no row matches but one might have, were it not for a null. */
function membership(columns: readonly Attribute[], table: Table): (values: Value[]) => Value {
  if (columns.length === 1 && table.length <= MAX_REMEMBERED) return setMembership(columns[0], table.vectors[0]);
  const coder = new KeyCoder(columns);
  const { firsts } = coder.addNew(table);
  const masks = table.vectors.map(nullsOf);
  const withNull = firsts.filter(row => masks.some(mask => mask?.[row] === 1));
  const [keys, rowAt] = [columns.map(({ type }) => equalityKeyOf(type)), rowReaderOf(table)];
  const mightEqual = (a: Value[], b: Value[]): boolean =>
    keys.every((keyOf, i) => a[i] === null || b[i] === null || Object.is(keyOf(a[i]), keyOf(b[i])));
  return values => {
    const hasNull = values.includes(null);
    if (!hasNull && coder.find({ length: 1, vectors: values.map(value => valueVector([value])) })[0] !== ABSENT)
      return true;
    return (hasNull ? firsts : withNull).some(row => mightEqual(values, rowAt(row))) ? null : false;
  };
}

/** Evaluates a subquery that the optimiser has not turned into a join. */
export function subqueryEvaluator(
  { mode, plan, correlated }: Subquery,
  execution: Execution,
): (values: Value[], outer: Value[]) => Value {
  if (mode === 'in') {
    const testFor = perOuterRow(plan, correlated, execution, table => membership(plan.output, table));
    return (values, outer) => testFor(outer)(values);
  }
  const resultFor = perOuterRow(plan, correlated, execution, mode === 'scalar' ? onlyValue : table => table.length > 0);
  return (_, outer) => resultFor(outer);
}
