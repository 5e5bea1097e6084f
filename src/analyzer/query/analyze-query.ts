import { checkNesting } from '../../errors/limits.js';
import type { QueryNode } from '../../syntax/query.js';
import type { Context } from '../context.js';
import { withFileColumns } from '../file-columns.js';
import { type Relation, relationOf } from '../relation.js';
import { select } from '../select/select.js';
import { aliasRelation, drop, rename, toDf, withColumns } from './columns.js';
import { withCtes } from './cte.js';
import { cache, frameRelation } from './frame.js';
import { group, specification } from './group.js';
import { hint } from './hint.js';
import { join } from './join.js';
import { pivot } from './pivot.js';
import { distinct, filterRows, limit, mapRows, order, sample } from './rows.js';
import { setOperation } from './set-operation.js';
import { table } from './table.js';
import { lateralView, tableFunction } from './table-function.js';
import { unpivot, unpivotClause } from './unpivot.js';
import { inlineTable } from './values.js';

/** The nodes whose first input is analysed before them, under the same context. */
type Stacked = Exclude<Extract<QueryNode, { child: QueryNode } | { left: QueryNode }>, Scoped>;
type Scoped = Extract<QueryNode, { kind: 'with' | 'namedWindows' | 'parameters' | 'hint' }>;

const SCOPED = new Set<QueryNode['kind']>(['with', 'namedWindows', 'parameters', 'hint']);

const isStacked = (node: QueryNode): node is Stacked => ('child' in node || 'left' in node) && !SCOPED.has(node.kind);

let depth = 0;

/** Analyses a query. A long run of joins or unions leans left, so that side is walked with a loop. */
export function analyzeQuery(query: QueryNode, context: Context): Relation {
  const stack: Stacked[] = [];
  let node = query;
  for (; isStacked(node); node = 'child' in node ? node.child : node.left) stack.push(node);
  try {
    // One level of SQL's parentheses can take a few of these.
    checkNesting(++depth / 2, 'The query, with the views and CTEs that it reads,');
    return stack.reduceRight(
      (input, parent) => withFileColumns(input, child => applyNode(parent, child, context)),
      startNode(node, context),
    );
  } finally {
    depth--;
  }
}

function startNode(node: Exclude<QueryNode, Stacked>, context: Context): Relation {
  switch (node.kind) {
    case 'frame':
      return frameRelation(node, context);
    case 'source':
      return relationOf(node.plan);
    case 'table':
    case 'identifierTable':
      return table(node, context);
    case 'values':
      return inlineTable(node, context);
    case 'tableFunction':
      return tableFunction(node, context);
    case 'with':
      return analyzeQuery(node.child, withCtes(node.ctes, context));
    case 'namedWindows':
      return analyzeQuery(node.child, { ...context, windows: context.windows.merge(node.windows) });
    case 'parameters':
      return analyzeQuery(node.child, { ...context, parameters: node.parameters, files: node.files ?? context.files });
    case 'hint':
      return hint(node, context);
  }
}

function applyNode(node: Stacked, input: Relation, context: Context): Relation {
  switch (node.kind) {
    case 'select':
      return select(input, node, context);
    case 'specification':
      return specification(node, input, context);
    case 'group':
      return group(node, input, context);
    case 'withColumns':
      return withColumns(node, input, context);
    case 'rename':
      return rename(node, input, context);
    case 'drop':
      return drop(node, input, context);
    case 'toDF':
      return toDf(node, input, context);
    case 'alias':
      return aliasRelation(node, input, context);
    case 'filter':
      return filterRows(node, input, context);
    case 'order':
      return order(node, input, context);
    case 'limit':
      return limit(node, input, context);
    case 'distinct':
      return distinct(node, input, context);
    case 'sample':
      return sample(node, input);
    case 'mapRows':
      return mapRows(node, input);
    case 'cache':
      return cache(input);
    case 'join':
      return join(node, input, context);
    case 'setOperation':
      return setOperation(node, input, analyzeQuery(node.right, context), context.settings);
    case 'lateralView':
      return lateralView(node, input, context);
    case 'pivot':
      return pivot(node, input, context);
    case 'unpivot':
      return unpivot(node, input, context);
    case 'unpivotClause':
      return unpivotClause(node, input, context);
  }
}
