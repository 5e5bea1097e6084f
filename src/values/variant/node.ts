import type { DataType } from '../../types/index.js';
import type { Value } from '../value.js';

/** A variant's content, as it is read and as it is given to be written. Children are made only when asked for. */
export type VariantNode = VariantScalar | VariantArray | VariantObject;

/** A null has the type VOID. */
export interface VariantScalar {
  readonly kind: 'scalar';
  readonly type: DataType;
  readonly value: Value;
}

export interface VariantArray {
  readonly kind: 'array';
  readonly size: number;
  at(index: number): VariantNode;
}

export interface VariantObject {
  readonly kind: 'object';
  readonly size: number;
  keyAt(index: number): string;
  at(index: number): VariantNode;
}

export const scalarNode = (type: DataType, value: Value): VariantScalar => ({ kind: 'scalar', type, value });

/** Applies a function to each child of an array or object. */
export function mapChildren<Result>(
  node: VariantArray | VariantObject,
  map: (child: VariantNode, index: number) => Result,
): Result[] {
  return Array.from({ length: node.size }, (_, index) => map(node.at(index), index));
}

/** The field with that name, in an object that was read from a variant, whose keys are sorted. */
export function fieldOf(node: VariantObject, key: string): VariantNode | undefined {
  let [low, high] = [0, node.size];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const found = node.keyAt(middle);
    if (found === key) return node.at(middle);
    if (found < key) low = middle + 1;
    else high = middle;
  }
  return undefined;
}

/** The two low bits of a value's first byte. */
export const BASIC_TYPE = { primitive: 0, shortString: 1, object: 2, array: 3 } as const;

/** The six high bits of a primitive's first byte. The integers and decimals are the first of a run of growing sizes. */
export const PRIMITIVE = {
  null: 0,
  true: 1,
  false: 2,
  int8: 3,
  double: 7,
  decimal4: 8,
  date: 11,
  timestamp: 12,
  timestampNtz: 13,
  float: 14,
  binary: 15,
  string: 16,
  uuid: 20,
} as const;
