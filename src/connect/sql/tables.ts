import type { SessionState } from '../../analyzer/index.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { FrameNode, QueryNode } from '../../syntax/query.js';
import type { Parameters } from '../../syntax/sql.js';
import { innerFrame } from '../split/inner-frame.js';
import { isOnlySql } from '../translate/only-sql.js';
import { nodesIn } from '../translate/parts.js';

type Node = QueryNode | ExprNode;

/** Rewrites a parsed query from its leaves up. `change` never sees a table that is one of the query's own CTEs. */
function rewritten<Tree>(tree: Tree, change: (node: Node) => Node, ctes: readonly string[] = []): Tree {
  const inner = <Part>(part: Part, known = ctes): Part => rewritten(part, change, known);
  if (Array.isArray(tree)) return tree.map(part => inner(part)) as Tree;
  if (typeof tree !== 'object' || tree === null || Object.getPrototypeOf(tree) !== Object.prototype) return tree;
  const node = tree as unknown as Node;
  if (node.kind === 'literal' || node.kind === 'source' || node.kind === 'frame') return tree;
  if (node.kind === 'table' && node.name.length === 1 && ctes.includes(node.name[0].toLowerCase())) return tree;
  if (node.kind === 'with') {
    const names = [...ctes, ...node.ctes.map(({ name }) => name.toLowerCase())];
    const defined = node.ctes.map((cte, index) => inner(cte, names.slice(0, ctes.length + index)));
    return { ...node, ctes: defined, child: inner(node.child, names) } as Tree;
  }
  return change(Object.fromEntries(Object.entries(tree).map(([key, part]) => [key, inner(part)])) as Node) as Tree;
}

/** The names of the tables and views that a query reads. */
export function tablesIn(query: QueryNode): (readonly string[])[] {
  const names: (readonly string[])[] = [];
  rewritten(query, node => {
    if (node.kind === 'table') names.push(node.name);
    return node;
  });
  return names;
}

function isStepOverFrames(node: Node, state: SessionState): node is QueryNode {
  const canBeSent = (expr?: ExprNode): boolean => !expr || ![...nodesIn(expr, state)].some(isOnlySql);
  if (node.kind === 'filter') return node.child.kind === 'frame' && canBeSent(node.condition);
  if (node.kind === 'alias') return node.child.kind === 'frame' && 'name' in node && !node.columns;
  if (node.kind !== 'join' || node.using === 'natural') return false;
  return node.left.kind === 'frame' && node.right.kind === 'frame' && canBeSent(node.on);
}

function parameterAt(parameters: Parameters, key: string | number): ExprNode | undefined {
  if (parameters instanceof Map) return parameters.get(key);
  return typeof key === 'number' ? (parameters as readonly ExprNode[])[key] : undefined;
}

/**
 * A query that calls JavaScript, and so is analysed here. Its tables, with the joins and WHERE clauses over them,
 * become frames, which the cluster can compute.
 */
export function overFrames(
  query: QueryNode,
  parameters: Parameters,
  frameOf: (name: readonly string[]) => FrameNode | undefined,
  state: SessionState,
): QueryNode {
  const child = rewritten(query, node => {
    if (node.kind === 'table') return frameOf(node.name) ?? node;
    if (node.kind === 'parameter') return parameterAt(parameters, node.key) ?? node;
    return (isStepOverFrames(node, state) && innerFrame(node, state)) || node;
  });
  return { kind: 'parameters', parameters, child };
}
