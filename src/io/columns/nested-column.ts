import { inOrder, trimmed, withRoom } from '../../columns/arrays.js';
import { childTypes } from '../../columns/pack.js';
import type { NestedVector, Vector } from '../../columns/table.js';
import { storageOf, valueVector } from '../../columns/vector.js';
import { type DataType, isNested } from '../../types/index.js';
import type { MapValue, Value } from '../../values/value.js';
import type { Column } from './column.js';
import { NumberColumn } from './number-column.js';
import { TextColumn } from './text-column.js';

/** Collects arrays, maps or structs. A struct's fields have a row for each of its own, null or not. */
export class NestedColumn implements Column {
  length = 0;
  readonly children: readonly Column[];
  private readonly layout: NestedVector['layout'];
  private offsets = new Int32Array(16);
  private nulls = new Uint8Array(16);

  constructor(type: DataType, capacity: number) {
    this.layout = type.kind as NestedVector['layout'];
    this.children = childTypes(type).map(child => columnOf(child, capacity));
  }

  /** Ends a row. The items of an array or a map end at `end` in the children. */
  close(isNull: boolean, end: number): void {
    if (this.length + 2 > this.offsets.length) {
      this.offsets = withRoom(this.offsets, this.length + 2);
      this.nulls = withRoom(this.nulls, this.offsets.length);
    }
    this.nulls[this.length] = isNull ? 1 : 0;
    this.offsets[++this.length] = end;
  }

  push(value: Value): void {
    const { children, layout } = this;
    if (layout === 'struct') for (const [i, child] of children.entries()) child.push(value && (value as Value[])[i]);
    else if (value !== null) {
      const lists = layout === 'array' ? [value as Value[]] : [(value as MapValue).keys, (value as MapValue).values];
      for (const [i, items] of lists.entries()) for (const item of items) children[i].push(item);
    }
    this.close(value === null, layout === 'struct' ? this.length + 1 : children[0].length);
  }

  truncate(length: number): void {
    for (const child of this.children) child.truncate(this.offsets[length]);
    this.length = length;
  }

  finish(): Vector {
    const { layout, length } = this;
    const nulls = trimmed(this.nulls, length);
    return {
      layout,
      data: inOrder(length),
      nulls: nulls.includes(1) ? nulls : null,
      offsets: layout === 'struct' ? null : trimmed(this.offsets, length + 1),
      children: this.children.map(child => child.finish()),
    };
  }
}

/** For the few types that have no layout off the heap. */
class ValueColumn implements Column {
  private readonly values: Value[] = [];

  get length(): number {
    return this.values.length;
  }

  push(value: Value): void {
    this.values.push(value);
  }

  truncate(length: number): void {
    this.values.length = length;
  }

  finish(): Vector {
    return valueVector(this.values);
  }
}

/** The collector of a type's values, with room for so many rows at first. */
export function columnOf(type: DataType, capacity: number): Column {
  if (type.kind === 'string' || type.kind === 'binary')
    return new TextColumn(capacity, true, type.kind === 'string' ? 'text' : 'binary');
  if (isNested(type)) return new NestedColumn(type, capacity);
  return storageOf(type) === 'values' ? new ValueColumn() : new NumberColumn(type, capacity);
}

/** The column, after so many more nulls. */
export function afterNulls<Kind extends Column>(column: Kind, count: number): Kind {
  for (let row = 0; row < count; row++) column.push(null);
  return column;
}
