import { SparkError } from '../../errors/index.js';
import { LONG } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { Relation } from '../generated/protocol.js';
import { call, relation } from '../translate/build.js';
import { literalExpression } from '../translate/literal.js';

const ROW_LIMIT_KEY = 'flintframe.connect.maxLocalRows';
const DEFAULT_ROW_LIMIT = 1_000_000;

/** The bits of `monotonically_increasing_id` that number a row in its partition. */
const ROW_BITS = 2 ** 33 - 1;

export function rowLimitOf(settings: Settings): number {
  const text = settings.get(ROW_LIMIT_KEY) ?? `${DEFAULT_ROW_LIMIT}`;
  if (/^(?:\d+|Infinity)$/.test(text)) return Number(text);
  throw new SparkError(
    'INVALID_CONF_VALUE.TYPE_MISMATCH',
    `${ROW_LIMIT_KEY} is a count of rows or Infinity, and not '${text}'.`,
  );
}

export function tooManyRows(limit: number): SparkError {
  return new SparkError(
    'LIMIT_EXCEEDED.LOCAL_ROWS',
    `JavaScript runs here and not on the cluster, and this query pulls more than ${limit} rows for it. Filter or aggregate before the UDF, or raise the setting ${ROW_LIMIT_KEY}. explain() shows the split.`,
  );
}

/**
 * Cuts each partition off one row past the limit, where the query is sure to fail. The server holds a whole partition
 * before it sends a row, and could run out of memory first. A LIMIT would move all rows to one task, and lose their order.
 */
export function bounded(input: Relation, limit: number): Relation {
  if (limit >= ROW_BITS) return input;
  const row = call('&', [call('monotonically_increasing_id', []), literalExpression(ROW_BITS, LONG)]);
  return relation('filter', { input, condition: call('<=', [row, literalExpression(limit, LONG)]) });
}
