import * as T from '../../types/index.js';
import { mergeInferred } from '../record/inferred-type.js';
import { mapChildren, type VariantNode } from './node.js';

/** The type of a variant's content. Where the elements of an array do not agree, their type is VARIANT. */
export function variantTypeOf(node: VariantNode): T.DataType {
  if (node.kind === 'scalar') return node.type;
  const types = mapChildren(node, variantTypeOf);
  if (node.kind === 'array') return new T.ArrayType(types.reduce(mergeVariantTypes, T.NULL));
  return new T.StructType(types.map((type, index) => T.field(node.keyAt(index), type)));
}

export function mergeVariantTypes(a: T.DataType, b: T.DataType): T.DataType {
  return mergeInferred(a, b, T.VARIANT);
}

/** A variant's type as SQL, with OBJECT in place of STRUCT. */
export function variantTypeText(type: T.DataType): string {
  if (type.kind === 'array') return `ARRAY<${variantTypeText(type.elementType)}>`;
  if (type.kind !== 'struct') return type.sql;
  const fields = type.fields.map(({ name, dataType }) => `${T.quoteIfNeeded(name)}: ${variantTypeText(dataType)}`);
  return `OBJECT<${fields.join(', ')}>`;
}
