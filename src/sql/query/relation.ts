import { notImplemented } from '../../errors/index.js';
import type { JoinNode, QueryNode } from '../../syntax/query.js';
import type { TableName } from '../../syntax/statement.js';
import { isIntegral } from '../../types/index.js';
import type { Cursor } from '../cursor.js';
import { callArguments } from '../expression/call.js';
import { expression } from '../expression/operators.js';
import {
  atBareAlias,
  dottedName,
  endsItem,
  endsTable,
  identifier,
  isName,
  nameList,
  type TableAlias,
  tableAlias,
} from '../names.js';
import { callNode, rowValues } from '../nodes.js';
import { properties } from '../statement/parts.js';
import { adjacentStrings } from '../strings.js';
import { pivot, unpivot } from './pivot.js';
import { query, startsQuery } from './query.js';
import { sampled } from './sample.js';

/** The name that Spark gives a subquery in FROM that has no alias. */
const ANONYMOUS = '__auto_generated_subquery_name';

/** What follows FROM. A comma binds as tightly as JOIN, so a later ON may read every table before it. */
export function fromClause(cursor: Cursor): QueryNode {
  let left = extended(cursor, operand(cursor).right);
  while (cursor.take(',')) left = extended(cursor, { kind: 'join', type: 'inner', left, ...operand(cursor) });
  return lateralViews(cursor, left);
}

/** Whether the word that comes next, even VALUES or LATERAL, can only be a table's name, with or without an alias. */
function namesTable(cursor: Cursor): boolean {
  if (cursor.key(2) === '(' && ['LEFT', 'RIGHT'].includes(cursor.key(1))) return false;
  if (endsTable(cursor, 1) || cursor.key(1) === 'AS') return true;
  const isAlias = isName(cursor.peek(1)) && !['NULL', 'TRUE', 'FALSE'].includes(cursor.key(1));
  return isAlias && cursor.at('VALUES') && endsTable(cursor, 2);
}

function operand(cursor: Cursor): Pick<JoinNode, 'right' | 'lateral'> {
  const token = cursor.peek();
  const lateral = !namesTable(cursor) && cursor.take('LATERAL');
  let pastName = 1;
  while (cursor.key(pastName) === '.') pastName += 2;
  const isTable = !cursor.at('(') && cursor.key(pastName) !== '(';
  if (lateral && (isTable || cursor.at('VALUES') || (cursor.at('(') && !startsQuery(cursor, 1)))) {
    const message = 'LATERAL must be followed by a subquery or a table function.';
    throw cursor.error('INVALID_SQL_SYNTAX.LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC', message, token);
  }
  return { right: cursor.nested(relationPrimary), lateral };
}

function extended(cursor: Cursor, first: QueryNode): QueryNode {
  let left = first;
  for (let next = relationStep(cursor, left); next; next = relationStep(cursor, left)) left = next;
  return left;
}

/** The join, PIVOT or UNPIVOT that comes next, if one does. */
export function relationStep(cursor: Cursor, left: QueryNode): QueryNode | undefined {
  if (cursor.at('PIVOT')) return pivot(cursor, left);
  return cursor.at('UNPIVOT') ? unpivot(cursor, left) : join(cursor, left);
}

function joinType(cursor: Cursor): JoinNode['type'] | undefined {
  if (cursor.at('JOIN')) return 'inner';
  const side = cursor.takeAny('LEFT', 'RIGHT', 'FULL');
  const word = side === 'RIGHT' || side === 'FULL' ? undefined : cursor.takeAny('SEMI', 'ANTI');
  if (side && !word) cursor.take('OUTER');
  return (word ?? side ?? cursor.takeAny('INNER', 'CROSS'))?.toLowerCase() as JoinNode['type'] | undefined;
}

function join(cursor: Cursor, left: QueryNode): JoinNode | undefined {
  const token = cursor.peek();
  const natural = cursor.take('NATURAL');
  const type = joinType(cursor);
  if (!type && !natural) return undefined;
  cursor.expect('JOIN');
  const node: JoinNode = { kind: 'join', type: type!, left, ...operand(cursor) };
  if (natural) {
    if (type === 'semi' || type === 'anti')
      throw cursor.error('_LEGACY_ERROR_TEMP_1319', 'A NATURAL join cannot be SEMI or ANTI.', token);
    if (!node.lateral && type !== 'cross') return { ...node, using: 'natural' };
    throw cursor.error(
      'INCOMPATIBLE_JOIN_TYPES',
      `A NATURAL join cannot be ${node.lateral ? 'LATERAL' : 'CROSS'}.`,
      token,
    );
  }
  if (cursor.take('ON')) return { ...node, on: expression(cursor) };
  if (!cursor.take('USING')) return node;
  if (!node.lateral) return { ...node, using: nameList(cursor) };
  throw cursor.error('UNSUPPORTED_FEATURE.LATERAL_JOIN_USING', 'A LATERAL join takes ON, and not USING.', token);
}

const aliased = (child: QueryNode, alias: TableAlias | undefined): QueryNode =>
  alias ? { kind: 'alias', ...alias, child } : child;

export function relationPrimary(cursor: Cursor): QueryNode {
  if (cursor.at('VALUES') && startsQuery(cursor, 0) && !namesTable(cursor)) return inlineTable(cursor);
  if (cursor.at('(')) {
    const isQuery = startsQuery(cursor, 1) && !isJoinOfValues(cursor);
    const inner = cursor.parenthesized(() => (isQuery ? query(cursor) : extended(cursor, operand(cursor).right)));
    return aliased(sampled(cursor, inner), tableAlias(cursor) ?? (isQuery ? { name: ANONYMOUS } : undefined));
  }
  const name: TableName =
    cursor.peek().kind === 'string' ? { kind: 'table', name: ['', adjacentStrings(cursor)] } : tableName(cursor);
  if (cursor.at('(')) return tableFunction(cursor, name);
  return aliased(sampled(cursor, withOptions(cursor, name)), tableAlias(cursor));
}

/** A table's name with the version to read and the reader's options. */
function withOptions(cursor: Cursor, name: TableName): TableName {
  const options = new Map<string, string>();
  if (cursor.key(2) === 'AS' && cursor.key(3) === 'OF') cursor.take('FOR');
  if (cursor.key(1) === 'AS' && cursor.key(2) === 'OF') {
    const word = cursor.expectAny('VERSION', 'SYSTEM_VERSION', 'TIMESTAMP', 'SYSTEM_TIME');
    cursor.expect('AS', 'OF');
    const point = expression(cursor);
    if (point.kind !== 'literal' || !(point.type.kind === 'string' || isIntegral(point.type))) {
      throw notImplemented('AS OF with anything but a number or a string');
    }
    options.set(word.includes('VERSION') ? 'versionAsOf' : 'timestampAsOf', String(point.value));
  }
  if (cursor.key(1) === '(' && cursor.take('WITH'))
    for (const [key, value] of properties(cursor)) options.set(key, value);
  if (options.size === 0) return name;
  if (name.kind === 'table') return { ...name, options };
  throw notImplemented('options or AS OF after IDENTIFIER');
}

function tableFunction(cursor: Cursor, name: TableName): QueryNode {
  let table: QueryNode | undefined;
  const call = callArguments(cursor, name.kind === 'table' ? name.name.join('.') : '', () => {
    if (table || endsItem(cursor, 1) || !cursor.take('TABLE')) return expression(cursor);
    const source = cursor.at('(') && startsQuery(cursor, 1) ? query : tableName;
    table = cursor.at('(') ? cursor.parenthesized<QueryNode>(source) : source(cursor);
    if (['PARTITION', 'DISTRIBUTE', 'WITH'].includes(cursor.key()))
      throw notImplemented('partitions of a TABLE argument');
    return callNode('struct', { kind: 'star' });
  });
  const alias = tableAlias(cursor);
  const identified = name.kind === 'table' ? undefined : name.text;
  return aliased(
    { kind: 'tableFunction', call, identified, table, names: alias?.columns },
    alias && { name: alias.name },
  );
}

/** Whether the parentheses that come next hold `VALUES ... JOIN ...`, which starts as a query would. */
function isJoinOfValues(cursor: Cursor): boolean {
  if (cursor.key(1) !== 'VALUES') return false;
  const end = cursor.pastParentheses(0);
  for (let at = 2; at < end; at = cursor.key(at) === '(' ? cursor.pastParentheses(at) : at + 1) {
    if (cursor.key(at) === 'JOIN' || cursor.key(at) === 'SELECT') return cursor.key(at) === 'JOIN';
  }
  return false;
}

export function tableName(cursor: Cursor): TableName {
  if (cursor.key(1) === '(' && cursor.take('IDENTIFIER')) {
    return { kind: 'identifierTable', text: cursor.parenthesized(expression) };
  }
  const name = dottedName(cursor);
  const key = name.join('.').toLowerCase();
  cursor.tableReads.set(key, (cursor.tableReads.get(key) ?? 0) + 1);
  return { kind: 'table', name };
}

export function inlineTable(cursor: Cursor): QueryNode {
  cursor.expect('VALUES');
  const rows = [rowValues(expression(cursor))];
  while (cursor.at(',') && cursor.key(1) !== 'LATERAL' && cursor.key(1) !== 'VALUES' && cursor.take(',')) {
    rows.push(rowValues(expression(cursor)));
  }
  const alias = tableAlias(cursor);
  return aliased({ kind: 'values', rows, names: alias?.columns }, alias && { name: alias.name });
}

export function lateralViews(cursor: Cursor, input: QueryNode): QueryNode {
  let child = input;
  while (cursor.take('LATERAL', 'VIEW')) {
    const outer = cursor.take('OUTER');
    const call = callArguments(cursor, dottedName(cursor).join('.'));
    // With no name for the table, Spark reads the AS as that name.
    const qualifier = identifier(cursor);
    const names = cursor.take('AS') || atBareAlias(cursor) ? cursor.list(identifier) : [];
    child = { kind: 'lateralView', child, call, outer, qualifier, names };
  }
  return child;
}
