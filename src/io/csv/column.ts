import { keepShape } from '../../columns/shapes.js';
import type { Vector } from '../../columns/table.js';
import { trimmed } from '../../columns/vector.js';
import * as T from '../../types/index.js';
import { inRange, rangeOf } from '../../values/number/integer.js';
import { withRoom } from '../columns/grow.js';
import { TextColumn } from '../columns/text-column.js';
import { DateParser, DecimalParser, NumberParser, type PlainParser, TimestampParser } from './plain-values.js';
import type { RowBatch } from './rows.js';
import type { TypingRules } from './typing.js';

export interface TypedVector {
  readonly type: T.DataType;
  readonly vector: Vector;
}

/** The fast readers that are worth trying on a column, which has this type or is to be inferred. */
export function parsersFor(type: T.DataType | undefined, rules: TypingRules): PlainParser[] {
  const { options, timestampType } = rules;
  const lacks = (...names: string[]): boolean => names.every(name => options.get(name) === undefined);
  const parsers: PlainParser[] = [];
  if (rules.decimalMark !== 'comma') {
    if (type?.kind === 'decimal') parsers.push(new DecimalParser(type.precision, type.scale));
    else if (!type || T.isNumeric(type)) parsers.push(new NumberParser(type !== undefined));
  }
  if ((type ? type === T.DATE : options.flag('preferDate', true)) && lacks('dateFormat'))
    parsers.push(new DateParser());
  if (T.isTimestamp(type ?? timestampType) && lacks('timestampFormat', 'timestampNTZFormat')) {
    parsers.push(new TimestampParser((type ?? timestampType) === T.TIMESTAMP ? options.zone : undefined));
  }
  return parsers;
}

/**
 * Collects a column's cells as numbers for as long as one plain parser reads them all, and otherwise as text.
 * If the parser fails when it has already taken values, their text is gone, and the column must be read again.
 */
export class CsvColumn {
  private length = 0;
  private data = new Float64Array(0);
  private nulls: Uint8Array | null = null;
  private hasValues = false;
  private text: TextColumn | undefined;

  constructor(
    private readonly index: number,
    private readonly parsers: PlainParser[],
    /** A guess at the number of rows, which saves growing. */
    private readonly capacity: number,
  ) {}

  /** The parser of the column's numbers, if all its cells are plain numbers. */
  get numbers(): NumberParser | undefined {
    const [parser] = this.parsers;
    return parser instanceof DecimalParser ? parser.numbers : parser instanceof NumberParser ? parser : undefined;
  }

  add(batch: RowBatch): void {
    while (this.parsers.length > 0) {
      if (this.addPlain(batch, this.parsers[0])) return;
      this.parsers.splice(0, this.hasValues ? this.parsers.length : 1);
    }
    if (!this.hasValues) this.addText(batch);
  }

  /** The cells as text, unless some were taken as numbers. */
  texts(): Vector | undefined {
    return this.hasValues ? undefined : this.textColumn().finish();
  }

  /** The cells as values, if a plain parser took them all and they fit the type. */
  values(given: T.DataType | undefined, timestampType: T.DataType): TypedVector | undefined {
    const [parser] = this.parsers;
    if (!parser || !this.hasValues) return undefined;
    const data = trimmed(this.data, this.length);
    const nulls = this.nulls && trimmed(this.nulls, this.length);
    let type = given ?? (parser instanceof DateParser ? T.DATE : timestampType);
    if (parser instanceof NumberParser) {
      let [least, most] = [0, 0];
      for (let row = 0; row < data.length && !parser.hasFraction; row++) {
        if (data[row] < least) least = data[row];
        else if (data[row] > most) most = data[row];
      }
      const fits = (whole: T.DataType): boolean => !parser.hasFraction && isWithin(least, most, whole);
      type = given ?? [T.INT, T.LONG].find(fits) ?? T.DOUBLE;
      if (T.isIntegral(type) && !fits(type)) return undefined;
    }
    if (type === T.FLOAT) data.set(new Float32Array(data));
    // Adding zero turns -0 into 0.
    if (type === T.LONG) for (let row = 0; row < data.length; row++) data[row] += 0;
    const isNarrow = type === T.DATE || (T.isIntegral(type) && type !== T.LONG);
    return {
      type,
      vector: isNarrow ? { layout: 'int32', data: new Int32Array(data), nulls } : { layout: 'float64', data, nulls },
    };
  }

  private addPlain({ scanner, firsts, places }: RowBatch, parser: PlainParser): boolean {
    const { bytes, starts, ends } = scanner;
    const place = places[this.index];
    this.data = withRoom(this.data, Math.max(this.length + firsts.length, this.capacity));
    this.nulls &&= withRoom(this.nulls, this.data.length);
    const { data, length } = this;
    let hasValues = false;
    for (let row = 0; row < firsts.length; row++) {
      const cell = firsts[row] + place;
      if (starts[cell] === ends[cell]) {
        // Should the column turn out to be text, an empty string must not have become null.
        if (scanner.quoted[cell] === 1 && !hasValues && !this.hasValues) return false;
        this.nulls ??= new Uint8Array(data.length);
        this.nulls[length + row] = 1;
        continue;
      }
      const value = parser.parse(bytes, starts[cell], ends[cell]);
      if (value !== value) return false;
      data[length + row] = value;
      hasValues = true;
    }
    this.length += firsts.length;
    this.hasValues ||= hasValues;
    return true;
  }

  private textColumn(): TextColumn {
    if (this.text) return this.text;
    this.text = new TextColumn(this.capacity);
    for (let row = 0; row < this.length; row++) this.text.addNull();
    this.data = new Float64Array(0);
    return this.text;
  }

  private addText({ scanner, firsts, places }: RowBatch): void {
    const { bytes, starts, ends, quoted } = scanner;
    const place = places[this.index];
    const text = this.textColumn();
    for (let row = 0; row < firsts.length; row++) {
      const cell = firsts[row] + place;
      if (starts[cell] === ends[cell] && quoted[cell] === 0) text.addNull();
      else text.add(bytes, starts[cell], ends[cell]);
    }
  }
}

function isWithin(least: number, most: number, type: T.DataType): boolean {
  const range = rangeOf(type);
  return inRange(least, range) && inRange(most, range);
}

keepShape(new CsvColumn(0, [new NumberParser(false), new DateParser(), new TimestampParser(undefined)], 0));
