import * as T from '../../types/index.js';
import { jsonInferrerOf } from '../../values/json/infer.js';
import { type Json, JsonObject } from '../../values/json/json.js';
import { mergedStruct, mergeInferred, settleInferred } from '../../values/record/inferred-type.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Input } from '../source/input.js';
import { notAnObject, type ParsedRow } from './rows.js';

/** Gathers the columns' types from the rows that it is shown. */
export class Inference {
  /** Whether a row has changed the types since they were last asked for. */
  hasChanged = true;
  private readonly types = new Map<string, T.DataType>();
  private readonly infer: (json: Json) => T.DataType;
  private readonly mode: string;

  constructor(private readonly options: FormatOptions) {
    this.infer = jsonInferrerOf(options);
    this.mode = options.mode('FAILFAST');
  }

  add(input: Input, { record, row }: ParsedRow): void {
    if (row instanceof JsonObject) for (let i = 0; i < row.keys.length; i++) this.widen(row.keys[i], row.values[i]);
    else if (this.mode === 'FAILFAST') throw notAnObject(input, record);
    else if (this.mode === 'PERMISSIVE') this.widen(this.options.corruptField, 'text');
  }

  fields(): readonly T.StructField[] {
    this.hasChanged = false;
    const struct = mergedStruct(
      Array.from(this.types, ([name, type]) => T.field(name, type)),
      mergeInferred,
    );
    return (settleInferred(struct, this.options.flag('dropFieldIfAllNull')) as T.StructType | undefined)?.fields ?? [];
  }

  private widen(name: string, json: Json): void {
    const known = this.types.get(name);
    const merged = known === T.STRING ? known : mergeInferred(known ?? T.NULL, this.infer(json));
    if (merged === known) return;
    this.types.set(name, merged);
    this.hasChanged ||= merged.sql !== known?.sql;
  }
}
