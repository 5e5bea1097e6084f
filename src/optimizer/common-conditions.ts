import { conjuncts, logical } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import { sameExpr } from '../plan/expr-tree.js';
import type { CommonTable } from './common-tables.js';
import { conditionOf, hasSubquery, substituted } from './conditions.js';
import { readsOuter } from './outer-references.js';

/** What all the readings ask of one column: the OR of their conditions on it. */
export function commonConditions({ written, readings }: CommonTable): Expr[] {
  return written.output.flatMap((column, place) => {
    const asked = readings.map(({ node, conditions }) => {
      const { id } = node.columns[place];
      const own = conditions
        .map(conditionOf)
        .filter(
          ({ expr, harmless, columns }) =>
            harmless && `${columns}` === `${id}` && !hasSubquery(expr) && !readsOuter(expr),
        );
      return own.length
        ? logical(
            'and',
            own.map(({ expr }) => substituted(expr, new Map([[id, column]]))),
          )
        : undefined;
    });
    if (!asked.every(own => own !== undefined)) return [];
    return conjuncts(
      logical(
        'or',
        asked.filter((own, index) => asked.findIndex(other => sameExpr(own, other)) === index),
      ),
    );
  });
}
