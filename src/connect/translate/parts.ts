import type { Entry } from '../../analyzer/catalog.js';
import type { SessionState } from '../../analyzer/index.js';
import { parseExpression } from '../../sql/index.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { FrameNode, QueryNode } from '../../syntax/query.js';
import { formerViews, remoteOf } from '../remote.js';
import { literalMessage } from './literal.js';

type Node = QueryNode | ExprNode;

/** What one frame's written step is made of. */
export interface Parts {
  /** The frames that it reads: its inputs, its subqueries and the views that its SQL names. */
  readonly inputs: FrameNode[];
  /** The ids of the frames that its columns were taken from with `df.col`. */
  readonly referenced: number[];
  /** Whether the protocol can say it: it holds no JavaScript, and is not SQL that was parsed here. */
  isPortable: boolean;
}

const PORTABLE_STEPS = new Set<QueryNode['kind']>([
  'select',
  'withColumns',
  'rename',
  'drop',
  'toDF',
  'filter',
  'group',
  'unpivot',
  'order',
  'limit',
  'distinct',
  'join',
  'setOperation',
  'alias',
  'hint',
  'sample',
  'cache',
  'tableFunction',
]);

const isLiteral = (node: ExprNode): boolean =>
  node.kind === 'literal' && literalMessage(node.value, node.type) !== undefined;

/** The protocol has room only for literals as a pivot's values and as a limit. */
function isPortableStep(step: QueryNode): boolean {
  if (step.kind === 'group') return step.pivot?.values.every(isLiteral) ?? true;
  if (step.kind === 'limit') return [step.limit, step.offset].every(count => !count || isLiteral(count));
  return PORTABLE_STEPS.has(step.kind);
}

const viewQuery = (entry?: Entry): QueryNode | undefined => (entry?.kind === 'view' ? entry.query : undefined);

const membersOf = (node: object): unknown[] =>
  node instanceof Map
    ? [...node.values()]
    : Object.entries(node).flatMap(([key, member]) => (key === 'definition' ? [] : [member]));

/** Every node of a step or an expression, with those of its SQL text and its views, but not those inside a frame. */
export function* nodesIn(root: Node, { settings, catalog }: SessionState): Generator<Node> {
  // A set visits what is added to it meanwhile, and a column that is used twice only once.
  const pending = new Set<object>([root]);
  for (const node of pending as Set<Node>) {
    yield node;
    if (node.kind === 'literal' || node.kind === 'source' || node.kind === 'frame') continue;
    if (node.kind === 'sql') pending.add(parseExpression(node.text, settings));
    else if (node.kind === 'table') pending.add(viewQuery(catalog.find(node.name)) ?? node);
    for (const member of membersOf(node)) if (typeof member === 'object' && member !== null) pending.add(member);
  }
}

export const isJavaScript = (node: Node, { functions }: SessionState): boolean =>
  node.kind === 'call' && (node.definition !== undefined || functions.has(node.name.toLowerCase()));

export function partsOf(step: QueryNode, state: SessionState): Parts {
  const parts: Parts = { inputs: [], referenced: [], isPortable: isPortableStep(step) };
  for (const node of nodesIn(step, state)) {
    if (node.kind === 'frame') parts.inputs.push(node);
    else if (node.kind === 'source')
      parts.inputs.push(...formerViews(remoteOf(node), state.catalog).map(view => view.query));
    else if (node.kind === 'name' || node.kind === 'star') parts.referenced.push(...(node.frame ? [node.frame] : []));
    else if (isJavaScript(node, state)) parts.isPortable = false;
  }
  return parts;
}
