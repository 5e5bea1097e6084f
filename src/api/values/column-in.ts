import { VectorBuilder } from '../../columns/index.js';
import { nullsOf } from '../../columns/vector.js';
import * as T from '../../types/index.js';
import { type Collector, collectorFor, numberColumn, type StoredColumn } from './collectors.js';
import { importerOf, Misfit } from './import.js';
import { inferType } from './infer.js';

/** A column to be read. Without a type, its values say what it is. */
export interface ColumnPlan {
  readonly name: string;
  readonly dataType?: T.DataType;
  readonly nullable: boolean;
  readonly metadata?: T.Metadata;
}

const TYPED_ARRAYS = new Map<string, T.DataType>([
  ['Int8Array', T.BYTE],
  ['Int16Array', T.SHORT],
  ['Uint8Array', T.INT],
  ['Uint16Array', T.INT],
  ['Int32Array', T.INT],
  ['Float32Array', T.FLOAT],
  ['Float64Array', T.DOUBLE],
]);

/** What a collector made, unless it has a null that the column forbids. */
export function collected(collector: Collector | undefined, plan: ColumnPlan): StoredColumn | undefined {
  const column = collector?.finish();
  return column && (plan.nullable || !nullsOf(column.vector)) ? column : undefined;
}

/** Reads values of any kind, and says which one does not fit. */
export function convertedColumn(values: ArrayLike<unknown>, plan: ColumnPlan, timeZone: string): StoredColumn {
  const place = `The column '${plan.name}'`;
  const type = plan.dataType ?? inferType(values, { whole: T.LONG, place });
  const [importer, builder] = [importerOf(type, plan.nullable, timeZone), new VectorBuilder(type, values.length)];
  let row = 0;
  try {
    for (; row < values.length; row++) builder.push(importer(values[row]));
  } catch (error) {
    throw error instanceof Misfit ? error.at(`${place} at index ${row} has`, 'Change the value or the schema.') : error;
  }
  return { type, vector: builder.finish() };
}

function typedColumn(values: ArrayLike<number>, own: T.DataType, type: T.DataType): StoredColumn | undefined {
  if (type === own && T.isIntegral(own)) {
    return { type, vector: { layout: 'int32', data: new Int32Array(values), nulls: null } };
  }
  return T.isIntegral(type) || T.isFloating(type) ? numberColumn(new Float64Array(values), null, type) : undefined;
}

function plainColumn(values: ArrayLike<unknown>, plan: ColumnPlan): StoredColumn | undefined {
  const sample = Array.prototype.find.call(values, value => value !== null && value !== undefined);
  const collector = collectorFor(values.length, plan.dataType, sample);
  if (collector) for (let i = 0; i < values.length; i++) collector.add(values[i]);
  return collected(collector, plan);
}

/** A copy of an array or a typed array as a column. */
export function storedColumn(values: ArrayLike<unknown>, plan: ColumnPlan, timeZone: string): StoredColumn {
  const own = ArrayBuffer.isView(values) && TYPED_ARRAYS.get((values as Int8Array)[Symbol.toStringTag]);
  const quick = own ? typedColumn(values as ArrayLike<number>, own, plan.dataType ?? own) : plainColumn(values, plan);
  return quick ?? convertedColumn(values, plan, timeZone);
}
