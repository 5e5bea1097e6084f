import { AnalysisError } from '../../../errors/index.js';
import * as T from '../../../types/index.js';
import { VARIANT_PARTS } from '../../columns/nested.js';
import { FIELD_ID } from '../../combine.js';
import type { SchemaElement } from '../metadata.js';

export type TimestampStorage = 'TIMESTAMP_MICROS' | 'TIMESTAMP_MILLIS' | 'INT96';

/** A stored column, as plain data. */
export interface LeafLayout {
  readonly element: SchemaElement;
  readonly path: readonly string[];
  /** Its highest levels. */
  readonly defined: number;
  readonly repeated: number;
}

/** How a value is taken apart. A list has one child, or for a map two. */
export type Layout =
  | ({ readonly kind: 'leaf'; readonly isRequired: boolean } & LeafLayout)
  | { readonly kind: 'struct' | 'list'; readonly isRequired: boolean; readonly children: readonly Layout[] };

type Stored = Omit<SchemaElement, 'name'>;
type Above = Omit<LeafLayout, 'element'>;

const integer = (bitWidth: 8 | 16): Stored => ({
  type: 'INT32',
  converted_type: `INT_${bitWidth}`,
  logical_type: { type: 'INTEGER', bitWidth, isSigned: true },
});

function decimalStorage({ precision, scale }: T.DecimalType): Stored {
  const meaning = { converted_type: 'DECIMAL', logical_type: { type: 'DECIMAL', precision, scale }, precision, scale };
  if (precision <= 18) return { ...meaning, type: precision <= 9 ? 'INT32' : 'INT64' };
  return { ...meaning, type: 'FIXED_LEN_BYTE_ARRAY', type_length: Math.ceil((precision * Math.log2(10) + 1) / 8) };
}

/** How Spark stores a type that is not nested. */
function storageOf(type: T.DataType, timestamps: TimestampStorage): Stored {
  switch (type.kind) {
    case 'boolean':
      return { type: 'BOOLEAN' };
    case 'byte':
    case 'short':
      return integer(type === T.BYTE ? 8 : 16);
    case 'null':
    case 'int':
    case 'yearMonthInterval':
      return { type: 'INT32' };
    case 'long':
    case 'dayTimeInterval':
      return { type: 'INT64' };
    case 'float':
    case 'double':
      return { type: type === T.FLOAT ? 'FLOAT' : 'DOUBLE' };
    case 'decimal':
      return decimalStorage(type);
    case 'string':
      return { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
    case 'binary':
      return { type: 'BYTE_ARRAY' };
    case 'date':
      return { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } };
    case 'timestamp': {
      const logical = { type: 'TIMESTAMP', unit: timestamps.split('_')[1], isAdjustedToUTC: true };
      return timestamps === 'INT96'
        ? { type: 'INT96' }
        : { type: 'INT64', converted_type: timestamps, logical_type: logical };
    }
    case 'timestampNtz':
      return { type: 'INT64', logical_type: { type: 'TIMESTAMP', unit: 'MICROS', isAdjustedToUTC: false } };
    default:
      throw new AnalysisError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', `Parquet cannot hold ${type.sql}.`);
  }
}

/** A file's schema, and the layout of each of its columns. */
export function layOut(
  fields: readonly T.StructField[],
  timestamps: TimestampStorage,
  keepsIds: boolean,
): { elements: SchemaElement[]; layouts: Layout[] } {
  const elements: SchemaElement[] = [{ name: 'spark_schema', num_children: fields.length }];

  function layoutOf({ name, dataType: type, metadata }: T.StructField, above: Above, isRequired = false): Layout {
    const id = metadata?.[FIELD_ID];
    const named = {
      name,
      repetition_type: isRequired ? 'REQUIRED' : 'OPTIONAL',
      field_id: keepsIds && Number.isInteger(id) ? (id as number) : undefined,
    } as const;
    const own = { ...above, path: [...above.path, name], defined: above.defined + Number(!isRequired) };
    if (type.kind === 'struct' || type === T.VARIANT) {
      const parts = (type.kind === 'struct' ? type : VARIANT_PARTS).fields;
      elements.push({ ...named, num_children: parts.length });
      return { kind: 'struct', isRequired, children: parts.map(part => layoutOf(part, own, type === T.VARIANT)) };
    }
    if (type.kind !== 'array' && type.kind !== 'map') {
      elements.push({ ...named, ...storageOf(type, timestamps) });
      return { kind: 'leaf', isRequired, element: elements.at(-1)!, ...own };
    }
    const [meaning, group, ...names] =
      type.kind === 'map' ? ['MAP', 'key_value', 'key', 'value'] : ['LIST', 'list', 'element'];
    elements.push(
      { ...named, num_children: 1, converted_type: meaning, logical_type: { type: meaning } },
      { name: group, repetition_type: 'REPEATED', num_children: names.length },
    );
    const inner = { path: [...own.path, group], defined: own.defined + 1, repeated: own.repeated + 1 };
    const children = T.innerTypes(type).map((part, i) => layoutOf(T.field(names[i], part), inner, names[i] === 'key'));
    return { kind: 'list', isRequired, children };
  }

  return { elements, layouts: fields.map(field => layoutOf(field, { path: [], defined: 0, repeated: 0 })) };
}

export const leavesIn = (layout: Layout): LeafLayout[] =>
  layout.kind === 'leaf' ? [layout] : layout.children.flatMap(leavesIn);
