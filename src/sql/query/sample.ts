import type { QueryNode } from '../../syntax/query.js';
import type { Cursor } from '../cursor.js';
import { wholeNumber } from '../data-type.js';
import { expression } from '../expression/operators.js';

/** The TABLESAMPLE clause, if one comes next. */
export function sampled(cursor: Cursor, child: QueryNode): QueryNode {
  const token = cursor.peek();
  if (!cursor.take('TABLESAMPLE', '(')) return child;
  if (cursor.at(')')) throw cursor.error('_LEGACY_ERROR_TEMP_0014', 'TABLESAMPLE needs an amount.', token);
  const amount = fraction(cursor) ?? expression(cursor);
  if (typeof amount !== 'number') cursor.expect('ROWS');
  cursor.expect(')');
  const seed = cursor.take('REPEATABLE') ? cursor.parenthesized(wholeNumber) : Math.floor(Math.random() * 1000);
  if (typeof amount !== 'number') return { kind: 'limit', limit: amount, child };
  if (amount >= 0 && amount <= 1)
    return { kind: 'sample', lower: 0, upper: amount, withReplacement: false, seed, child };
  throw cursor.error('_LEGACY_ERROR_TEMP_0064', `The sampled fraction must be from 0 to 1, and is ${amount}.`, token);
}

function fraction(cursor: Cursor): number | undefined {
  if (cursor.take('BUCKET')) {
    const bucket = wholeNumber(cursor);
    cursor.expect('OUT', 'OF');
    const buckets = wholeNumber(cursor);
    if (cursor.at('ON')) throw cursor.error('_LEGACY_ERROR_TEMP_0015', 'A bucket sample takes no ON clause.');
    return bucket / buckets;
  }
  const signed = cursor.at('-') ? 1 : 0;
  if (cursor.peek(signed).kind !== 'number' || cursor.key(signed + 1) !== 'PERCENT') return undefined;
  const percent = (cursor.take('-') ? -1 : 1) * Number(cursor.next().text);
  cursor.next();
  return percent / 100;
}
