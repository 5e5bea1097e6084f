import { rowReaderOf } from '../../columns/index.js';
import { isTable } from '../../columns/table.js';
import { SparkError } from '../../errors/index.js';
import { stream } from '../../execution/index.js';
import { bindingOf, ONE_ROW, project } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import type { Plan } from '../../plan/plan.js';
import { containsType, type DataType, DOUBLE, field, LONG, NULL, StructType } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { Value } from '../../values/value.js';
import { type Inference, inferType, isAtom } from '../values/infer.js';
import { isObject, listElements, mapEntries, membersOf } from '../values/shapes.js';
import { checkedResult, NOT_DECLARED_ASYNC } from './boundary.js';

/** A type is judged on this many results, and the search for a first telling one ends after `MAX_ROWS`. */
const ENOUGH_RESULTS = 20;
const MAX_ROWS = 10_000;

/** A value of the type, for an argument that has no rows to be read from, such as a lambda's parameter. */
function exampleOf(type: DataType): Value {
  switch (type.kind) {
    case 'string':
      return '1';
    case 'boolean':
      return true;
    case 'binary':
      return Uint8Array.of(1);
    case 'array':
      return [exampleOf(type.elementType)];
    case 'map':
      return { keys: [exampleOf(type.keyType)], values: [exampleOf(type.valueType)] };
    case 'struct':
      return type.fields.map(field => exampleOf(field.dataType));
    case 'null':
    case 'variant':
    case 'calendarInterval':
      return null;
    default:
      return 1;
  }
}

function isComputable(expr: Expr, ids: ReadonlySet<number>): boolean {
  if (expr.kind === 'attribute') return ids.has(expr.id);
  if (expr.kind === 'literal') return true;
  if (['outer', 'over', 'aggregate', 'windowFunction', 'generator'].includes(expr.kind)) return false;
  const known = expr.kind === 'lambda' ? new Set([...ids, ...expr.parameters.map(({ id }) => id)]) : ids;
  return (expr as { args: readonly Expr[] }).args.every(arg => isComputable(arg, known));
}

/** The values of a call's arguments in the first rows of its input. */
export function* firstArguments(
  args: readonly Expr[],
  input: Plan | undefined,
  settings: Settings,
): Generator<Value[]> {
  const child = input ?? ONE_ROW;
  const ids = new Set(child.output.map(({ id }) => id));
  const examples = args.map(arg => exampleOf(arg.type));
  const computable = args.map(arg => isComputable(arg, ids));
  const bindings = args.filter((_, i) => computable[i]).map(arg => bindingOf('argument', arg));
  const first: Plan = { kind: 'limit', child, offset: 0, count: MAX_ROWS, output: child.output };
  try {
    for (const batch of stream(
      project(
        first,
        bindings,
        bindings.map(each => each.attribute),
      ),
      settings,
    )) {
      if (!isTable(batch)) continue;
      const read = rowReaderOf(batch);
      for (let row = 0; row < batch.length; row++) {
        const values = read(row);
        yield examples.map((example, i) => (computable[i] ? values.shift()! : example));
      }
    }
  } catch (error) {
    // The query raises this itself when it runs, unless a condition keeps it from these rows.
    if (!(error instanceof SparkError)) throw error;
  }
}

export const examplesOf = (types: readonly DataType[]): Value[] => types.map(exampleOf);

function holdsBigint(value: unknown): boolean {
  if (!isObject(value) || isAtom(value)) return typeof value === 'bigint';
  return Array.from(listElements(value) ?? mapEntries(value) ?? Object.values(value)).some(holdsBigint);
}

/** The type, with whole numbers as BIGINT in each of its fields that holds a bigint, which a DOUBLE would round. */
function withLongs(type: DataType, values: readonly unknown[], inference: Inference): DataType {
  if (!values.some(holdsBigint)) return type;
  if (type.kind !== 'struct') return inferType(values, { ...inference, whole: LONG });
  const valuesAt = (name: string): unknown[] => values.map(value => membersOf(value)?.[name]);
  return new StructType(
    type.fields.map(each => field(each.name, withLongs(each.dataType, valuesAt(each.name), inference))),
  );
}

/** The type of what a user's code returns for its first inputs. Numbers are DOUBLE. It is VOID if nothing tells. */
export function resultType<Input>(
  name: string,
  inputs: Iterable<Input>,
  resultsOf: (input: Input) => Iterable<unknown>,
): DataType {
  const inference = { whole: DOUBLE, place: `The result of the function ${name}` };
  const results: unknown[] = [];
  let [wanted, checked] = [ENOUGH_RESULTS, 0];
  for (const input of inputs) {
    try {
      for (const result of resultsOf(input)) {
        if (result !== null && result !== undefined && results.push(result) >= MAX_ROWS) break;
      }
    } catch {
      // The query raises this itself when it runs, unless a condition keeps it from this row.
    }
    for (; checked < results.length; checked++) checkedResult(name, results[checked], NOT_DECLARED_ASYNC);
    if (results.length < wanted) continue;
    if (!containsType(inferType(results, inference), type => type === NULL) || wanted >= MAX_ROWS) break;
    wanted *= 4;
  }
  return withLongs(inferType(results, inference), results, inference);
}
