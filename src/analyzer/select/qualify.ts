import { AnalysisError } from '../../errors/index.js';
import type { ExprNode, NameNode } from '../../syntax/expr.js';
import type { Found, Scope } from '../context.js';
import { checkBoolean } from '../expression/clause.js';
import { Has } from '../expression/features.js';
import { resolve } from '../expression/resolve.js';
import { sameName } from '../names/same-name.js';
import type { Relation } from '../relation.js';
import { type Item, itemOf, lateralReference } from './items.js';

/** QUALIFY's condition, as one more item of the select list. A name is an input column first, and then an alias. */
export function qualifyItem(node: ExprNode, items: readonly Item[], scope: Scope): Item {
  const fallback = ({ parts: [name, ...fields] }: NameNode): Found | undefined => {
    const matches = items.filter(item => item.isAlias && sameName(item.columns[0].name, name, scope.context.settings));
    if (matches.length === 0) return undefined;
    // A plain item is written out again, so that a window may be ordered by its alias.
    const isPlain = matches.length === 1 && !(matches[0].features & (Has.window | Has.nondeterministic));
    return { expr: isPlain ? matches[0].expr : lateralReference(matches, name), fields };
  };
  const item = itemOf(resolve(node, { ...scope, fallback }), 'qualify', true);
  checkBoolean(item.expr, 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN');
  if ([item, ...items].some(({ features }) => features & Has.window)) return item;
  const message = 'QUALIFY needs a window function, in it or in the select list. Use WHERE or HAVING without one.';
  throw new AnalysisError('QUALIFY_REQUIRES_WINDOW_FUNCTION', message);
}

/** Keeps the rows for which the last column is true, and drops that column. */
export function qualifying(selected: Relation): Relation {
  const columns = selected.columns.slice(0, -1);
  const condition = selected.columns.at(-1)!;
  return { ...selected, columns, plan: { kind: 'filter', child: selected.plan, condition, output: columns } };
}
