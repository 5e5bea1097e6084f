import { packed } from '../../columns/pack.js';
import type { NestedVector, Vector } from '../../columns/table.js';
import { take } from '../../columns/take.js';
import { nullsOf, valuesOf, valueVector } from '../../columns/vector.js';
import { BINARY, type DataType, field, StructType } from '../../types/index.js';
import type { Value, VariantValue } from '../../values/value.js';

export const VARIANT_PARTS = new StructType([field('value', BINARY, false), field('metadata', BINARY, false)]);

// A file can state what the engine takes to be impossible, so these check it.

/** Variants from structs of their two parts, the value first. */
export function variantVectorOf(structs: NestedVector): Vector {
  const variantOf = ([value, metadata]: Value[]): Value => {
    if (value instanceof Uint8Array && metadata instanceof Uint8Array) return { value, metadata };
    throw new TypeError('a variant lacks one of its two parts');
  };
  return valueVector((valuesOf(structs) as Value[][]).map(pair => pair && variantOf(pair)));
}

/** Maps from lists of structs of a key and a value, in which row `i` is entry `i`. */
export function mapVectorOf(lists: NestedVector): Vector {
  const { children } = lists.children[0] as NestedVector;
  if (nullsOf(children[0])?.includes(1)) throw new TypeError('a map has null for a key');
  return { ...lists, layout: 'map', children };
}

/** So many nulls, in the type's own layout. */
export function nullsOfType(type: DataType, length: number): Vector {
  return take(packed(type, valueVector([null])), new Int32Array(length));
}

/** Variants as structs of their two parts, the value first. */
export function variantParts(variants: Vector): Vector {
  const pairs = (valuesOf(variants) as VariantValue[]).map(variant => variant && [variant.value, variant.metadata]);
  return packed(VARIANT_PARTS, valueVector(pairs));
}
