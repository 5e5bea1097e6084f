import * as T from '../../types/index.js';
import { jsonInferrerOf } from '../../values/json/infer.js';
import { type Json, JsonNumber, JsonObject } from '../../values/json/json.js';
import { mergedStruct, mergeInferred, settleInferred } from '../../values/record/inferred-type.js';
import type { FormatOptions } from '../../values/record/options.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import { Cells, Token } from './cells.js';
import { notAnObject, type Records } from './records.js';

const SCALARS = [
  [Token.boolean, T.BOOLEAN],
  [Token.integer, T.LONG],
  [Token.fraction, T.DOUBLE],
  [Token.string | Token.escaped, T.STRING],
] as const;

/** Nineteen digits that start below 9 fit a BIGINT, whatever the rest are. */
const surelyFits = (bytes: Uint8Array, start: number, end: number): boolean =>
  bytes[end - 19] < 0x39 && end - start === (bytes[start] === 0x2d ? 20 : 19);

/** Gathers the columns' types from the rows that it is shown. */
export class Inference {
  /** Where the last records were scanned to. */
  readonly root = new Cells(undefined);
  /** By column, the type of the values so far. It is VOID while all are null or empty. */
  readonly types = new Map<string, T.DataType>();
  /** The columns that are new or have a wider type, since the caller last emptied this. */
  readonly changed = new Set<string>();
  private readonly infer: (json: Json) => T.DataType;
  /** Whether a value's type follows from its token. */
  private readonly isByToken: boolean;

  constructor(private readonly options: FormatOptions) {
    this.infer = jsonInferrerOf(options);
    this.isByToken = !['primitivesAsString', 'prefersDecimal', 'inferTimestamp'].some(name => options.flag(name));
  }

  /** Gives the number of rows that it has scanned to `root`, or -1 if it has parsed them. */
  add(records: Records): number {
    const rows = this.isByToken ? records.scan(this.root) : -1;
    if (rows < 0) this.addParsed(records);
    else
      for (const [name, cells] of this.root.fields)
        if (cells.seen) this.widen(name, () => this.typeOf(cells, records.bytes));
    return rows;
  }

  /** A column's type as a schema has it, or nothing if the column is left out. */
  settled(name: string): T.DataType | undefined {
    return name === '' ? undefined : settleInferred(this.types.get(name)!, this.options.flag('dropFieldIfAllNull'));
  }

  /** The fields, sorted by name, after those whose order is given. */
  fields(order: readonly string[]): T.StructField[] {
    return [...new Set([...order, ...[...this.types.keys()].sort()])].flatMap(name => {
      const type = this.types.has(name) ? this.settled(name) : T.STRING;
      return type ? [T.field(name, type)] : [];
    });
  }

  private addParsed(records: Records): void {
    const mode = this.options.mode('FAILFAST');
    for (const parsed of records.parsed()) {
      const { row } = parsed;
      if (row instanceof JsonObject)
        for (const [i, key] of row.keys.entries()) this.widen(key, () => this.infer(row.values[i]));
      else if (mode === 'FAILFAST') throw notAnObject(parsed);
      else if (mode === 'PERMISSIVE') this.widen(this.options.corruptField, () => T.STRING);
    }
  }

  private typeOf({ seen, tokens, starts, ends, fields, items }: Cells, bytes: Uint8Array): T.DataType {
    const types: T.DataType[] = SCALARS.filter(([token]) => seen & token).map(([, type]) => type);
    if (seen & Token.bigInteger) {
      const big = new Set<T.DataType>();
      for (let row = 0; row < tokens.length; row++) {
        if (tokens[row] !== Token.bigInteger) continue;
        if (surelyFits(bytes, starts[row], ends[row])) big.add(T.LONG);
        else big.add(this.infer(new JsonNumber(decodeUtf8(bytes.subarray(starts[row], ends[row])), true)));
      }
      types.push(...big);
    }
    if (seen & Token.array) types.push(new T.ArrayType(items ? this.typeOf(items, bytes) : T.NULL));
    if (seen & Token.object) {
      const present = [...fields].filter(([, cells]) => cells.seen);
      types.push(
        mergedStruct(
          present.map(([name, cells]) => T.field(name, this.typeOf(cells, bytes))),
          mergeInferred,
        ),
      );
    }
    return types.reduce((a, b) => mergeInferred(a, b), T.NULL);
  }

  private widen(name: string, found: () => T.DataType): void {
    const known = this.types.get(name);
    const merged = known === T.STRING ? known : mergeInferred(known ?? T.NULL, found());
    if (known && (merged === known || T.sameType(merged, known))) return;
    this.types.set(name, merged);
    this.changed.add(name);
  }
}
