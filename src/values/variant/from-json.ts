import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { type Json, JsonNumber, JsonObject } from '../json/json.js';
import { fitsLong, toLong } from '../long.js';
import type { VariantValue } from '../value.js';
import { encodeVariant } from './encode.js';
import { scalarNode, type VariantNode } from './node.js';

/**
 * Parsed JSON as a variant, or `undefined` when an object repeats a key. A number is an integer or a decimal where one
 * holds it, and otherwise a double.
 */
export function variantFromJson(json: Json): VariantValue | undefined {
  try {
    return encodeVariant(nodeOf(json));
  } catch (error) {
    if (error instanceof SparkError && error.errorClass === 'VARIANT_DUPLICATE_KEY') return undefined;
    throw error;
  }
}

function nodeOf(json: Json): VariantNode {
  if (json instanceof JsonNumber) return numberNode(json);
  if (Array.isArray(json)) return { kind: 'array', size: json.length, at: index => nodeOf(json[index]) };
  if (json instanceof JsonObject) {
    const { keys, values } = json;
    return { kind: 'object', size: keys.length, keyAt: index => keys[index], at: index => nodeOf(values[index]) };
  }
  return scalarNode(json === null ? T.NULL : typeof json === 'string' ? T.STRING : T.BOOLEAN, json);
}

function numberNode({ text, isInteger }: JsonNumber): VariantNode {
  if (isInteger && text.length <= 15) return scalarNode(T.LONG, Number(text) + 0);
  const [whole, fraction = ''] = text.split('.');
  const digits = (whole + fraction).replace(/^-?0*/, '');
  if (/\D/.test(digits) || Math.max(digits.length, fraction.length) > T.MAX_PRECISION) {
    return scalarNode(T.DOUBLE, Number(text));
  }
  const unscaled = toLong(BigInt(whole + fraction));
  const type = isInteger && fitsLong(unscaled) ? T.LONG : new T.DecimalType(T.MAX_PRECISION, fraction.length);
  return scalarNode(type, unscaled);
}
