import { implicitCast } from '../../builtins/coercion/cast.js';
import { commonType, widerTypeKeepingStrings } from '../../builtins/coercion/common-type.js';
import { callBuiltin } from '../../builtins/registry.js';
import { AnalysisError } from '../../errors/index.js';
import { anyNullable, filter, literal, logical, newAttribute } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import type { Plan } from '../../plan/plan.js';
import type { UnpivotNode } from '../../syntax/query.js';
import type { UnpivotClauseNode } from '../../syntax/sql.js';
import { type DataType, STRING } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import { type Context, scopeOver } from '../context.js';
import { checkClause } from '../expression/clause.js';
import type { Relation } from '../relation.js';
import { columnsOf, computeItems, type Item, isPassedOn, resolveItems } from '../select/items.js';
import { unreadColumns } from './pivot.js';

/** The values that make one row of the result, and the text that says which they were. */
interface Group {
  readonly label: string;
  readonly values: readonly Expr[];
}

function otherColumns(input: Relation, items: readonly Item[]): Item[] {
  if (!items.every(isPassedOn)) {
    const message = 'When the other columns are left implicit, unpivot takes only plain columns. List both sides.';
    throw new AnalysisError('UNPIVOT_REQUIRES_ATTRIBUTES', message);
  }
  return unreadColumns(
    input,
    items.map(({ expr }) => expr),
  );
}

const groupOf = (items: readonly Item[], label?: string): Group => ({
  label:
    label ??
    columnsOf(items)
      .map(({ name }) => name)
      .join('_'),
  values: items.map(({ expr }) => expr),
});

export function unpivot(node: UnpivotNode, input: Relation, context: Context): Relation {
  const scope = scopeOver(input, context);
  const ids = resolveItems(node.ids, scope);
  const values = node.values ? resolveItems(node.values, scope) : otherColumns(input, ids);
  for (const { expr, features } of [...ids, ...values]) checkClause('PIVOT or UNPIVOT', expr, features);
  const groups = values.map(value => groupOf([value]));
  return expanded(input, ids, groups, [node.variableName, node.valueName], context.settings);
}

export function unpivotClause(node: UnpivotClauseNode, input: Relation, context: Context): Relation {
  const { settings } = context;
  const lists = node.groups.map(({ columns }) => resolveItems(columns, scopeOver(input, context)));
  const groups = lists.map((items, index) => groupOf(items, node.groups[index].label));
  const result = expanded(
    input,
    otherColumns(input, lists.flat()),
    groups,
    [node.variableName, ...node.valueNames],
    settings,
  );
  if (node.keepNulls) return result;
  const present = result.columns
    .slice(-node.valueNames.length)
    .map(value => callBuiltin('isnotnull', [value], settings));
  return { ...result, plan: filter(result.plan, [logical('or', present)]) };
}

function valueType(values: readonly Expr[], { ansi }: Settings): DataType {
  const types = values.map(({ type }) => type);
  const type = commonType(types, ansi, widerTypeKeepingStrings);
  if (type) return type;
  const listed = [...new Set(types.map(({ sql }) => sql))].join(', ');
  throw new AnalysisError('UNPIVOT_VALUE_DATA_TYPE_MISMATCH', `The columns to unpivot have no common type: ${listed}.`);
}

function expanded(
  input: Relation,
  ids: readonly Item[],
  groups: readonly Group[],
  [variableName, ...valueNames]: readonly string[],
  settings: Settings,
): Relation {
  if (groups.length === 0) throw new AnalysisError('UNPIVOT_REQUIRES_VALUE_COLUMNS', 'There is no column to unpivot.');
  if (groups.some(({ values }) => values.length !== valueNames.length)) {
    throw new AnalysisError(
      'UNPIVOT_VALUE_SIZE_MISMATCH',
      `Each group to unpivot must have ${valueNames.length} columns.`,
    );
  }
  const valueColumns = valueNames.map((name, index) => {
    const values = groups.map(group => group.values[index]);
    return newAttribute(name, valueType(values, settings), anyNullable(values));
  });
  const added = [newAttribute(variableName, STRING, false), ...valueColumns];
  const variants = groups.map(({ label, values }) => [
    literal(label, STRING),
    ...values.map((value, index) => implicitCast(value, valueColumns[index].type, settings)),
  ]);
  const expand: Plan = { kind: 'expand', child: input.plan, added, variants, output: [...input.plan.output, ...added] };
  const columns = [...columnsOf(ids), ...added];
  return { plan: computeItems(expand, ids, columns), columns, lineage: input.lineage };
}
