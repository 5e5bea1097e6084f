import type { DataType } from '../types/index.js';
import type { MapValue, Value } from '../values/value.js';
import { inOrder } from './arrays.js';
import type { NestedVector, TextVector, Vector } from './table.js';
import { TextsBuilder, textVector } from './texts.js';
import { newNumbers, nullsOf, numberVector, storageOf, valueVector } from './vector.js';
import { withLarge } from './wide.js';

function packedNumbers(type: DataType, values: readonly Value[], nulls: Uint8Array | null): Vector {
  const storage = storageOf(type);
  const data = newNumbers(storage, values.length);
  let hasLarge = false;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value === 'bigint') hasLarge = true;
    else if (value !== null) data[row] = +(value as number);
  }
  const vector = numberVector(storage, data, nulls, values.length);
  return hasLarge ? withLarge({ layout: 'float64', data: data as Float64Array, nulls }, values) : vector;
}

function packedTexts(layout: TextVector['layout'], values: readonly Value[], nulls: Uint8Array | null): TextVector {
  const builder = new TextsBuilder(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value === null) builder.close();
    else if (typeof value === 'string') builder.addString(value);
    else builder.addBytes(value as Uint8Array);
  }
  return textVector(builder.finish(), values.length, nulls, layout);
}

function packedLists(
  layout: 'array' | 'map',
  types: readonly DataType[],
  values: readonly Value[],
  nulls: Uint8Array | null,
): NestedVector {
  const offsets = new Int32Array(values.length + 1);
  const items = types.map((): Value[] => []);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value !== null && layout === 'array') for (const item of value as Value[]) items[0].push(item);
    else if (value !== null) {
      for (const key of (value as MapValue).keys) items[0].push(key);
      for (const item of (value as MapValue).values) items[1].push(item);
    }
    offsets[row + 1] = items[0].length;
  }
  const children = types.map((type, index) => packed(type, valueVector(items[index])));
  return { layout, data: inOrder(values.length), nulls, offsets, children };
}

/**
 * The vector off the heap, its children too. Only VOID, calendar intervals and variants stay in the `values` layout, so
 * a loop over any other type can count on that type's own layouts.
 */
export function packed(type: DataType, vector: Vector): Vector {
  if ('children' in vector) {
    const children = childTypes(type).map((child, index) => packed(child, vector.children[index]));
    return children.every((child, index) => child === vector.children[index]) ? vector : { ...vector, children };
  }
  if (vector.layout !== 'values') return vector;
  const values = vector.data;
  if (storageOf(type) !== 'values') return packedNumbers(type, values, nullsOf(vector));
  switch (type.kind) {
    case 'string':
    case 'binary':
      return packedTexts(type.kind === 'string' ? 'text' : 'binary', values, nullsOf(vector));
    case 'array':
    case 'map':
      return packedLists(type.kind, childTypes(type), values, nullsOf(vector));
    case 'struct': {
      const children = childTypes(type).map((child, index) =>
        packed(child, valueVector(values.map(value => value && (value as Value[])[index]))),
      );
      return { layout: 'struct', data: inOrder(values.length), nulls: nullsOf(vector), offsets: null, children };
    }
    default:
      return vector;
  }
}

/** The types of a nested vector's children. */
export function childTypes(type: DataType): readonly DataType[] {
  if (type.kind === 'array') return [type.elementType];
  if (type.kind === 'map') return [type.keyType, type.valueType];
  return type.kind === 'struct' ? type.fields.map(field => field.dataType) : [];
}

/** Whether the type has a layout off the heap, though its children may have none. */
export const isPackable = ({ kind }: DataType): boolean =>
  kind !== 'null' && kind !== 'calendarInterval' && kind !== 'variant';
