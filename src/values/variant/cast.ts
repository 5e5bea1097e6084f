import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { casterOf } from '../cast/caster.js';
import { canCast } from '../cast/rules.js';
import type { Long, MapValue, Value, VariantValue } from '../value.js';
import { decodeVariant } from './decode.js';
import { encodeVariant } from './encode.js';
import { fieldOf, mapChildren, scalarNode, type VariantNode, type VariantScalar } from './node.js';
import { nodeToJson } from './to-json.js';

interface Options {
  readonly mode: 'ansi' | 'legacy' | 'try';
  readonly timeZone: string;
}

/** Whether a variant can hold values of the type. Structs and maps count only `withObjects`. */
export function fitsVariant(type: T.DataType, withObjects: boolean): boolean {
  if (!T.isNested(type)) return T.isAtomic(type) && !T.isAnsiInterval(type);
  if (type.kind !== 'array' && !withObjects) return false;
  if (type.kind === 'map' && type.keyType.kind !== 'string') return false;
  return T.innerTypes(type).every(inner => fitsVariant(inner, withObjects));
}

/** Turns values of a type into variants. */
export function toVariantOf(from: T.DataType): (value: Value) => VariantValue {
  return value => encodeVariant(nodeOf(value, from));
}

function nodeOf(value: Value, type: T.DataType): VariantNode {
  if (value === null) return scalarNode(T.NULL, null);
  const items = value as readonly Value[];
  switch (type.kind) {
    case 'variant':
      return decodeVariant(value as VariantValue);
    case 'array':
      return { kind: 'array', size: items.length, at: i => nodeOf(items[i], type.elementType) };
    case 'struct': {
      const { fields } = type;
      return {
        kind: 'object',
        size: fields.length,
        keyAt: i => fields[i].name,
        at: i => nodeOf(items[i], fields[i].dataType),
      };
    }
    case 'map': {
      const { keys, values } = value as MapValue;
      return {
        kind: 'object',
        size: keys.length,
        keyAt: i => keys[i] as string,
        at: i => nodeOf(values[i], type.valueType),
      };
    }
    default:
      return scalarNode(type, value);
  }
}

/** Casts variants to a type. A value that does not fit is an error even with ANSI off, and null only for `try`. */
export function fromVariantOf(to: T.DataType, options: Options): (variant: Value) => Value {
  const cast = nodeCasterOf(to, options);
  return variant => cast(decodeVariant(variant as VariantValue));
}

export function nodeCasterOf(to: T.DataType, options: Options): (node: VariantNode) => Value {
  if (to.kind === 'variant') return encodeVariant;
  const convert = converterOf(to, options);
  return node => {
    if (node.kind === 'scalar' && node.value === null) return null;
    const value = convert(node);
    if (value !== null || options.mode === 'try') return value;
    throw new SparkError(
      'INVALID_VARIANT_CAST',
      `The variant ${nodeToJson(node, options.timeZone)} cannot be cast to ${to.sql}. Use try_variant_get to get null.`,
    );
  };
}

/** Gives null for a node that does not fit. */
function converterOf(to: T.DataType, options: Options): (node: VariantNode) => Value {
  const inner = T.innerTypes(to).map(type => nodeCasterOf(type, options));
  switch (to.kind) {
    case 'array':
      return node => (node.kind === 'array' ? mapChildren(node, inner[0]) : null);
    case 'map':
      return node =>
        node.kind === 'object'
          ? { keys: Array.from({ length: node.size }, (_, i) => node.keyAt(i)), values: mapChildren(node, inner[1]) }
          : null;
    case 'struct':
      return node => {
        if (node.kind !== 'object') return null;
        const children = to.fields.map(({ name }) => fieldOf(node, name));
        return children.map((child, index) => (child ? inner[index](child) : null));
      };
    default: {
      const convertScalar = scalarConverterOf(to, options.timeZone);
      return node => {
        if (node.kind === 'scalar') return convertScalar(node);
        return to.kind === 'string' ? nodeToJson(node, options.timeZone) : null;
      };
    }
  }
}

const MAX_TIMESTAMP_SECONDS = 2 ** 63 / 1e6;

function scalarConverterOf(to: T.DataType, timeZone: string): (node: VariantScalar) => Value {
  const casters = new Map<string, (value: Value) => Value>();
  return ({ type, value }) => {
    if (to.kind === 'timestamp' && (type.kind === 'long' || type.kind === 'decimal')) {
      const seconds = Number(value as Long) / 10 ** (type.kind === 'decimal' ? type.scale : 0);
      if (Math.abs(seconds) >= MAX_TIMESTAMP_SECONDS) return null;
    }
    const key = type.catalogString;
    if (!casters.has(key)) {
      casters.set(key, canCast(type, to, 'ansi') ? casterOf(type, to, { mode: 'try', timeZone }) : () => null);
    }
    return casters.get(key)!(value);
  };
}
