import { BATCH_ROWS, type Batches, type Vector } from '../columns/table.js';
import { valueVector } from '../columns/vector.js';
import { add, multiply, quotient, subtract } from '../values/long.js';
import type { Long } from '../values/value.js';
import type { Range } from './plan.js';
import type { Bounds, ColumnStatistics, Portable, ScanRequest, Source, Split } from './source.js';

interface Stretch extends Split {
  readonly first: Long;
  readonly count: Long;
}

const MAX_SPLITS = 4096;

const lesser = (a: Long, b: Long): Long => (a < b ? a : b);

function fill(data: Int32Array, first: number, step: number): void {
  for (let i = 0; i < data.length; i++) data[i] = first + i * step;
}

function progression(first: Long, step: Long, length: number): Vector {
  const span = multiply(step, length);
  const last = add(first, span);
  if (typeof first !== 'number' || typeof span !== 'number' || typeof last !== 'number')
    return valueVector(Array.from({ length }, (_, i) => add(first, multiply(step, i))));
  if (first === (first | 0) && last === (last | 0)) {
    const data = new Int32Array(length);
    fill(data, first, step as number);
    return { layout: 'int32', data, nulls: null };
  }
  const data = new Float64Array(length);
  for (let i = 0; i < length; i++) data[i] = first + i * (step as number);
  return { layout: 'float64', data, nulls: null };
}

export const rangeReader = (step: Long) =>
  function* ({ first, count }: Stretch, { columns, limit = BATCH_ROWS }: ScanRequest): Batches {
    for (let done: Long = 0; done < count; ) {
      const length = Math.min(Number(subtract(count, done)), BATCH_ROWS, Math.max(limit, 1));
      yield { length, vectors: columns.map(() => progression(add(first, multiply(step, done)), step, length)) };
      done = add(done, length);
    }
  };

/** The numbers of `range`. */
export class RangeSource implements Source<Stretch> {
  readonly label: string;
  readonly rows: number;
  readonly portable: Portable;
  readonly read: Source<Stretch>['read'];
  private readonly count: Long;

  constructor(private readonly range: Range) {
    const { start, end, step } = range;
    const count = quotient(add(subtract(end, start), add(step, step > 0 ? -1 : 1)), step);
    this.count = lesser(count, 0) === 0 ? count : 0;
    this.rows = Number(this.count);
    this.label = `Range (${start}, ${end}, step=${step})`;
    this.portable = { reader: 'range', state: step };
    this.read = rangeReader(step);
  }

  splits({ splitRows = BATCH_ROWS }: ScanRequest): readonly Stretch[] {
    const size = multiply(add(quotient(this.count, splitRows * MAX_SPLITS), 1), splitRows);
    const splits: Stretch[] = [];
    for (let done: Long = 0; done < this.count; done = add(done, size)) {
      const left = subtract(this.count, done);
      const count = lesser(left, size);
      splits.push({ first: add(this.range.start, multiply(this.range.step, done)), count, rows: Number(count) });
    }
    return splits;
  }

  bounds({ first, count }: Stretch): Bounds {
    const last = add(first, multiply(this.range.step, subtract(count, 1)));
    return first < last ? { min: first, max: last, nulls: 0 } : { min: last, max: first, nulls: 0 };
  }

  statistics(): ColumnStatistics {
    return { ...this.bounds({ first: this.range.start, count: this.count }), distinct: this.rows };
  }
}
