import { VectorBuilder } from '../../columns/index.js';
import type { Vector } from '../../columns/table.js';
import { BOOLEAN, type DataType, DOUBLE, isFloating, isIntegral, LONG, STRING } from '../../types/index.js';
import { INTEGER_BITS } from './import.js';

export interface StoredColumn {
  readonly type: DataType;
  readonly vector: Vector;
}

/** Stores a column of plain numbers, strings or booleans at the cost of one test for each value. */
export interface Collector {
  add(value: unknown): void;
  /** Gives nothing if some value needs converting or does not fit. The general path then reads the column again. */
  finish(): StoredColumn | undefined;
}

function allWhole(data: Float64Array, limit: number): boolean {
  for (let i = 0; i < data.length; i++) {
    const value = data[i];
    if (Math.trunc(value) !== value || value >= limit || value <= -limit) return false;
  }
  return true;
}

/** Numbers, which this takes over, as a column of the type, or of the type that they suggest. */
export function numberColumn(
  data: Float64Array,
  nulls: Uint8Array | null,
  declared?: DataType,
): StoredColumn | undefined {
  const bits = declared && INTEGER_BITS[declared.kind];
  const isWhole = !(declared && isFloating(declared)) && allWhole(data, 2 ** (bits ? bits - 1 : 53));
  const type = declared ?? (isWhole ? LONG : DOUBLE);
  if (isIntegral(type) && !isWhole) return undefined;
  if (bits) return { type, vector: { layout: 'int32', data: new Int32Array(data), nulls } };
  // Adding zero turns -0 into 0.
  if (isWhole) for (let i = 0; i < data.length; i++) data[i] += 0;
  if (type.kind === 'float') for (let i = 0; i < data.length; i++) data[i] = Math.fround(data[i]);
  return { type, vector: { layout: 'float64', data, nulls } };
}

class NumberCollector implements Collector {
  private readonly data: Float64Array;
  private nulls: Uint8Array | null = null;
  private length = 0;
  private failed = false;

  constructor(
    capacity: number,
    private readonly declared?: DataType,
  ) {
    this.data = new Float64Array(capacity);
  }

  add(value: unknown): void {
    if (typeof value === 'number') {
      this.data[this.length++] = value;
    } else {
      this.failed ||= value !== null && value !== undefined;
      this.nulls ??= new Uint8Array(this.data.length);
      this.nulls[this.length++] = 1;
    }
  }

  finish(): StoredColumn | undefined {
    return this.failed ? undefined : numberColumn(this.data, this.nulls, this.declared);
  }
}

class PrimitiveCollector implements Collector {
  private readonly builder: VectorBuilder;
  private readonly isText: boolean;
  private failed = false;

  constructor(
    capacity: number,
    private readonly type: DataType,
  ) {
    this.builder = new VectorBuilder(type, capacity);
    this.isText = type.kind === 'string';
  }

  add(value: unknown): void {
    if (this.isText ? typeof value === 'string' : typeof value === 'boolean') this.builder.push(value as string);
    else if (value === null || value === undefined) this.builder.push(null);
    else this.failed = true;
  }

  finish(): StoredColumn | undefined {
    return this.failed ? undefined : { type: this.type, vector: this.builder.finish() };
  }
}

/** The collector for a declared type, or else for a column that has this value, if there is one. */
export function collectorFor(length: number, declared: DataType | undefined, sample: unknown): Collector | undefined {
  if (declared ? isIntegral(declared) || isFloating(declared) : typeof sample === 'number') {
    return new NumberCollector(length, declared);
  }
  const type = declared ?? { string: STRING, boolean: BOOLEAN }[typeof sample as string];
  return type?.kind === 'string' || type?.kind === 'boolean' ? new PrimitiveCollector(length, type) : undefined;
}
