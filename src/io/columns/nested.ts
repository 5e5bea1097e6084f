import type { MapValue, Value, VariantValue } from '../../values/value.js';

// A file can state what the engine takes to be impossible.

export function variantOf(value: Value, metadata: Value): VariantValue {
  if (value instanceof Uint8Array && metadata instanceof Uint8Array) return { value, metadata };
  throw new TypeError('a variant lacks one of its two parts');
}

export function mapOf(keys: readonly Value[], values: readonly Value[]): MapValue {
  if (keys.includes(null)) throw new TypeError('a map has null for a key');
  return { keys, values };
}
