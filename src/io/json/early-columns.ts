import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Column } from '../columns/column.js';
import { afterNulls, columnOf } from '../columns/nested-column.js';
import type { NumberColumn } from '../columns/number-column.js';
import { JsonDecoder } from './decoder.js';
import type { Inference } from './inference.js';
import type { Records } from './records.js';

interface Early {
  readonly field: T.StructField;
  readonly column: Column;
  /** Whether all its values so far are null or empty. */
  readonly isVoid: boolean;
}

/** Loads rows under the types that are inferred so far. A column whose type does not hold is lost, and is read again. */
export class EarlyColumns {
  private readonly kept = new Map<string, Early>();
  private readonly lost = new Set<string>();
  private decoder: JsonDecoder | undefined;

  constructor(
    private readonly inference: Inference,
    private readonly options: FormatOptions,
    private readonly isWanted: (name: string) => boolean,
    private readonly capacity: number,
  ) {
    this.decoder = new JsonDecoder([], options, []);
  }

  /** Takes the records that the inference has just seen, of which it scanned `rows`. */
  add(records: Records, rows: number): void {
    const { inference, decoder } = this;
    if (!decoder) return;
    if (inference.changed.size > 0) {
      for (const name of inference.changed)
        if (this.isWanted(name) && !this.lost.has(name)) this.retype(name, decoder.length);
      inference.changed.clear();
      const all = [...this.kept.values()];
      this.decoder = new JsonDecoder(
        all.map(({ field }) => field),
        this.options,
        all.map(({ column }) => column),
        decoder.length,
      );
    }
    try {
      this.decoder!.add(records, inference.root, rows);
    } catch (error) {
      // A later row may yet widen the type that this one does not fit.
      if (!(error instanceof SparkError)) throw error;
      this.decoder = undefined;
    }
  }

  /** The column of a field, if it has all the rows. */
  columnOf({ name }: T.StructField, length: number): Column | undefined {
    return this.decoder?.length === length ? this.kept.get(name)?.column : undefined;
  }

  private retype(name: string, length: number): void {
    const [old, type] = [this.kept.get(name), this.inference.settled(name)];
    this.kept.delete(name);
    if (!type) return;
    const was = old?.field.dataType;
    // Where such columns are left out, their empty strings were not kept.
    const isNew = old ? old.isVoid : length === 0 || !this.options.flag('dropFieldIfAllNull');
    let column: Column | undefined;
    if (was && T.sameType(was, type)) column = old!.column;
    else if (isNew) column = afterNulls(columnOf(type, this.capacity), length);
    else if (was === T.LONG && type === T.DOUBLE && !(old!.column as NumberColumn).hasWide) {
      column = Object.assign(old!.column, { type });
    }
    if (column)
      this.kept.set(name, { field: T.field(name, type), column, isVoid: this.inference.types.get(name) === T.NULL });
    else this.lost.add(name);
  }
}
