import type { FrameBoundNode, WindowNode } from '../../syntax/expr.js';
import type { Cursor } from '../cursor.js';
import { declaredName, isName } from '../names.js';
import { expression, sortItem } from './operators.js';

/** What follows OVER: a window, or the name of one. */
export function windowSpec(cursor: Cursor): WindowNode | string {
  if (!cursor.at('(')) return declaredName(cursor);
  if (isName(cursor.peek(1)) && cursor.key(2) === ')') return cursor.parenthesized(declaredName);
  return cursor.parenthesized(() => {
    const clustered = cursor.take('CLUSTER', 'BY');
    const partitioned = clustered || cursor.take('PARTITION', 'BY') || cursor.take('DISTRIBUTE', 'BY');
    const partitionBy = partitioned ? cursor.list(expression) : [];
    const ordered = !clustered && (cursor.take('ORDER', 'BY') || cursor.take('SORT', 'BY'));
    return { partitionBy, orderBy: ordered ? cursor.list(sortItem) : [], frame: frame(cursor) };
  });
}

function frame(cursor: Cursor): WindowNode['frame'] {
  const word = cursor.takeAny('ROWS', 'RANGE');
  if (!word) return undefined;
  const unit = word === 'ROWS' ? 'rows' : 'range';
  if (!cursor.take('BETWEEN')) return { unit, start: frameBound(cursor), end: { kind: 'currentRow' } };
  const start = frameBound(cursor);
  cursor.expect('AND');
  return { unit, start, end: frameBound(cursor) };
}

function frameBound(cursor: Cursor): FrameBoundNode {
  if (cursor.take('CURRENT', 'ROW')) return { kind: 'currentRow' };
  const offset = cursor.take('UNBOUNDED') ? undefined : expression(cursor);
  const precedes = cursor.expectAny('PRECEDING', 'FOLLOWING') === 'PRECEDING';
  if (offset) return { kind: precedes ? 'preceding' : 'following', offset };
  return { kind: precedes ? 'unboundedPreceding' : 'unboundedFollowing' };
}

/** The definitions of a WINDOW clause, with one that only names another replaced by that one. */
export function windowDefinitions(cursor: Cursor): Map<string, WindowNode> {
  const written = new Map<string, WindowNode | string>();
  do {
    const token = cursor.peek();
    const name = declaredName(cursor);
    if (written.has(name)) {
      throw cursor.error(
        'INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION',
        `The window ${name} is defined twice.`,
        token,
      );
    }
    cursor.expect('AS');
    written.set(name, windowSpec(cursor));
  } while (cursor.take(','));
  const followed = (spec: WindowNode | string): WindowNode => {
    const target = typeof spec === 'string' ? written.get(spec) : spec;
    if (typeof target === 'object') return target;
    const subclass = target === undefined ? 'UNRESOLVED_WINDOW_REFERENCE' : 'INVALID_WINDOW_REFERENCE';
    throw cursor.error(`INVALID_SQL_SYNTAX.${subclass}`, `${spec} must be a window that this clause writes out.`);
  };
  return new Map([...written].map(([name, spec]) => [name, followed(spec)]));
}
