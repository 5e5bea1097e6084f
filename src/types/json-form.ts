import type { DataType } from './data-type.js';

/** A type in the form of Spark's schema JSON. */
export function jsonForm(type: DataType): unknown {
  switch (type.kind) {
    case 'array':
      return { type: 'array', elementType: jsonForm(type.elementType), containsNull: type.containsNull };
    case 'map': {
      const [keyType, valueType] = [jsonForm(type.keyType), jsonForm(type.valueType)];
      return { type: 'map', keyType, valueType, valueContainsNull: type.valueContainsNull };
    }
    case 'struct': {
      const fields = type.fields.map(({ name, dataType, nullable, metadata = {} }) => ({
        name,
        type: jsonForm(dataType),
        nullable,
        metadata,
      }));
      return { type: 'struct', fields };
    }
    default:
      return type.typeName;
  }
}
