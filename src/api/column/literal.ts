import { isRecord } from 'immutable';
import { AnalysisError } from '../../errors/index.js';
import { checkNesting } from '../../errors/limits.js';
import { callWith, literalNode, textNode } from '../../sql/nodes.js';
import type { ExprNode, LiteralNode } from '../../syntax/expr.js';
import { DecimalType, DOUBLE, INT, LONG, NULL } from '../../types/index.js';
import { fitsLong } from '../../values/long.js';
import { parseDecimal } from '../../values/number/decimal.js';
import { importerOf, Misfit } from '../values/import.js';
import { inferType } from '../values/infer.js';
import {
  describeValue,
  isBytes,
  isDecimal,
  isObject,
  isPlainObject,
  listElements,
  mapEntries,
  membersOf,
} from '../values/shapes.js';
import { isColumn, NODE } from './node-key.js';

function notALiteral(value: unknown): AnalysisError {
  return new AnalysisError(
    'UNSUPPORTED_FEATURE.LITERAL_TYPE',
    `Expected a column or a SQL value, and got ${describeValue(value)}.`,
  );
}

function numberLiteral(value: number): LiteralNode {
  if (!Number.isSafeInteger(value) || Object.is(value, -0)) return literalNode(value, DOUBLE);
  return literalNode(value, (value | 0) === value ? INT : LONG);
}

function decimalLiteral(value: unknown): LiteralNode {
  const parsed = parseDecimal(String(value));
  if (!parsed) throw notALiteral(value);
  return literalNode(parsed.unscaled, new DecimalType(parsed.precision, parsed.scale));
}

function collectionLiteral(value: object, depth: number): ExprNode | undefined {
  const inner = (item: unknown): ExprNode => literalOf(item, depth + 1);
  const elements = isBytes(value) ? undefined : listElements(value);
  if (elements) return callWith('array', Array.from(elements, inner));
  const entries = mapEntries(value);
  if (entries) return callWith('map', [...entries].flat().map(inner));
  if (!isPlainObject(value) && !isRecord(value)) return undefined;
  return callWith('named_struct', Object.entries(membersOf(value)!).flat().map(inner));
}

function atomLiteral(value: unknown): LiteralNode {
  const type = inferType([value], { whole: LONG, place: 'A literal' });
  if (type.kind === 'struct') throw notALiteral(value);
  try {
    return literalNode(importerOf(type, true, 'UTC')(value), type);
  } catch (error) {
    throw error instanceof Misfit ? notALiteral(value) : error;
  }
}

/** The expression of a column, or the literal for any other value. */
export function literalOf(value: unknown, depth = 0): ExprNode {
  if (typeof value === 'number') return numberLiteral(value);
  if (typeof value === 'string') return textNode(value);
  if (value === null || value === undefined) return literalNode(null, NULL);
  if (typeof value === 'function' || typeof value === 'symbol') throw notALiteral(value);
  if (isColumn(value)) return value[NODE];
  if (isDecimal(value) || (typeof value === 'bigint' && !fitsLong(value))) return decimalLiteral(value);
  checkNesting(depth, 'A literal');
  return (isObject(value) && collectionLiteral(value, depth)) || atomLiteral(value);
}
