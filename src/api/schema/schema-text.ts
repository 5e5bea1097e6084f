import { type DataType, quoteIfNeeded, type StructField } from '../../types/index.js';

function branches(type: DataType): [name: string, type: DataType, note: string][] {
  switch (type.kind) {
    case 'struct':
      return type.fields.map(({ name, dataType, nullable }) => [name, dataType, ` (nullable = ${nullable})`]);
    case 'array':
      return [['element', type.elementType, ` (containsNull = ${type.containsNull})`]];
    case 'map':
      return [
        ['key', type.keyType, ''],
        ['value', type.valueType, ` (valueContainsNull = ${type.valueContainsNull})`],
      ];
    default:
      return [];
  }
}

function treeLines(type: DataType, prefix: string, levels: number): string {
  if (levels <= 0) return '';
  const line = ([name, inner, note]: [string, DataType, string]): string =>
    `${prefix}-- ${name}: ${inner.typeName}${note}\n${treeLines(inner, `${prefix}    |`, levels - 1)}`;
  return branches(type).map(line).join('');
}

/** A schema as `printSchema` prints it. A level that is not positive means all of them. */
export function treeText(type: DataType, levels: number): string {
  return `root\n${treeLines(type, ' |', levels > 0 ? levels : Number.POSITIVE_INFINITY)}`;
}

export function ddlText(fields: readonly StructField[]): string {
  const text = ({ name, dataType, nullable, metadata }: StructField): string => {
    const comment =
      typeof metadata?.comment === 'string' ? ` COMMENT '${metadata.comment.replace(/['\\]/g, '\\$&')}'` : '';
    return `${quoteIfNeeded(name)} ${dataType.sql}${nullable ? '' : ' NOT NULL'}${comment}`;
  };
  return fields.map(text).join(',');
}
