import { AnalysisError } from '../../errors/index.js';
import type { ExprNode } from '../../syntax/expr.js';
import { isOrderable } from '../../types/index.js';
import { asSortKey, columnNodeOf, exactName, listed, type Several, sortNode } from '../column/arguments.js';
import { literalOf } from '../column/literal.js';
import { isColumn } from '../column/node-key.js';
import { type ConcurrencyOptions, concurrencyOf } from '../udf/awaited.js';
import { describeValue } from '../values/shapes.js';
import type { Frame } from './frame.js';
import { filteredAsync } from './map-awaited.js';
import { filteredBy } from './map-rows.js';

export type Seed = number | bigint;

export const randomSeed = (): number => Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);

/** A column, or SQL text, as a condition. */
export function conditionOf(given: unknown): ExprNode {
  if (typeof given === 'string') return { kind: 'sql', text: given };
  if (isColumn(given)) return literalOf(given);
  const advice = typeof given === 'boolean' ? " Compare columns with their methods, as in col('a').gt(1)." : '';
  throw new AnalysisError(
    'NOT_COLUMN_OR_STR',
    `A condition must be a column or SQL text, and is ${describeValue(given)}.${advice}`,
  );
}

export function filtered(frame: Frame, condition: unknown, options?: ConcurrencyOptions): Frame {
  const concurrency = typeof condition === 'function' && concurrencyOf(condition, options);
  if (concurrency) return filteredAsync(frame, condition as () => unknown, concurrency);
  if (typeof condition === 'function') return filteredBy(frame, condition as () => unknown);
  return frame.apply({ kind: 'filter', condition: conditionOf(condition) });
}

/** A key to group or sort by. A number is a position from 1, and a negative one sorts descending. */
export function keyOf(frame: Frame, key: unknown): ExprNode {
  if (typeof key !== 'number') return columnNodeOf(key);
  const { fields } = frame;
  const found = fields[Math.abs(key) - 1];
  if (found) return key < 0 ? sortNode(exactName(found.name), true) : exactName(found.name);
  throw new AnalysisError('INDEX_NOT_POSITIVE', `There is no column at position ${key}. Use 1 to ${fields.length}.`);
}

export function sorted(frame: Frame, keys: Several<unknown>): Frame {
  if (listed(keys).length === 0) throw new AnalysisError('CANNOT_BE_EMPTY', 'Sorting needs at least one column.');
  return frame.apply({ kind: 'order', keys: listed(keys).map(key => asSortKey(keyOf(frame, key))) });
}

export function sampled(frame: Frame, args: readonly unknown[]): Frame {
  const [withReplacement, fraction, seed] = typeof args[0] === 'boolean' ? args : [false, ...args];
  if (typeof fraction !== 'number' || !(fraction >= 0 && (withReplacement || fraction <= 1))) {
    const range = withReplacement ? 'at least 0' : 'from 0 to 1';
    throw new AnalysisError(
      'INVALID_FRACTION',
      `A sample's fraction must be ${range}, and is ${describeValue(fraction)}.`,
    );
  }
  const draw = { withReplacement: withReplacement as boolean, seed: (seed as Seed | undefined) ?? randomSeed() };
  return frame.apply({ kind: 'sample', lower: 0, upper: fraction, ...draw });
}

export function splitRandomly(frame: Frame, weights: readonly number[], seed: Seed): Frame[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (!(total > 0) || weights.some(weight => weight < 0)) {
    throw new AnalysisError('VALUE_NOT_POSITIVE', `Weights must not be negative, nor all zero: ${weights.join(', ')}.`);
  }
  // Each part draws on its own, so Spark fixes the order of the rows first.
  const ordered = frame.withDistinctNames(named => {
    const keys = named.fields
      .filter(field => isOrderable(field.dataType))
      .map(field => sortNode(exactName(field.name)));
    return keys.length > 0 ? named.apply({ kind: 'order', keys }) : named;
  });
  let upper = 0;
  return weights.map(weight => {
    const lower = upper;
    upper += weight / total;
    return ordered.apply({ kind: 'sample', lower, upper, withReplacement: false, seed });
  });
}
