import { VectorBuilder, vectorOf } from '../../columns/index.js';
import type { Vector } from '../../columns/table.js';
import { take } from '../../columns/take.js';
import { readerOf } from '../../columns/vector.js';
import * as T from '../../types/index.js';
import { csvFieldReaderOf, csvInferrerOf } from '../../values/csv/read.js';
import { mergeInferred } from '../../values/record/inferred-type.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Settings } from '../../values/settings.js';
import { excerpt } from '../errors.js';
import type { TypedVector } from './column.js';
import { type Convention, SPELLINGS } from './spellings.js';

export interface TypingRules {
  readonly options: FormatOptions;
  readonly timestampType: T.DataType;
  /** What the options say stands before a fraction. */
  readonly decimalMark: 'point' | 'comma' | undefined;
}

export function typingRules(options: FormatOptions, { timestampType }: Settings): TypingRules {
  const locale = options.get('locale');
  let mark = options.get('decimalSeparator');
  try {
    mark ??= locale && (1.5).toLocaleString(locale.replaceAll('_', '-'), { numberingSystem: 'latn' })[1];
  } catch {
    throw options.invalid('locale', 'a language tag such as de-DE');
  }
  if (mark !== undefined && mark !== '.' && mark !== ',') throw options.invalid('decimalSeparator', "'.' or ','");
  return { options, timestampType, decimalMark: mark && (mark === ',' ? 'comma' : 'point') };
}

/** A text that could be read in two ways, and what would settle it. */
export interface Doubt {
  readonly row: number;
  readonly message: string;
}

export interface Converted extends TypedVector {
  /** The rows that are not of the type, which are null. */
  readonly misfits: readonly number[];
}

/** What Spark would take for a number or a time, and is far more often a code: 007, 12F, 0x1p3, 10:30, 2024-5. */
const CODE = /^[+-]?0[\dx]\d*([.ep]|$)|^[+-]?[\d.]+(e\d+)?[df]$|^T?\d\d?(:|$)(?<!^\d+)|^\d{4,6}-\d$/i;

/** It would pass for a number with points between its thousands. */
const ADDRESS = /^(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.(?!$)|$)){4}$/;

/** A column that was read as text, on its way to its type. */
export class TextCells {
  /** The distinct texts where they are known, and otherwise all; trimmed, and null where that leaves nothing. */
  private readonly texts: readonly (string | null)[];
  /** The conventions that explain the most texts. Empty when the texts need none, or fit none. */
  readonly conventions: readonly Convention[] = [];

  constructor(
    private readonly vector: Vector,
    private readonly given: T.DataType | undefined,
    private readonly rules: TypingRules,
  ) {
    const all = vector.layout === 'dictionary' ? vector.dictionary : (vector.data as (string | null)[]);
    this.texts = given?.kind === 'string' || given === T.BINARY ? all : all.map(text => text?.trim() || null);
    const { options, decimalMark } = rules;
    const areAddresses = !given && this.texts.every(text => text === null || ADDRESS.test(text));
    if (given ? T.isNumeric(given) : !areAddresses)
      this.conventions = this.fitting(decimalMark ? [decimalMark] : ['point', 'comma']);
    const formats = ['dateFormat', 'timestampFormat', 'timestampNTZFormat'];
    const hasFormat = formats.some(
      (name, index) => options.get(name) && (!given || (given === T.DATE) === (index === 0)),
    );
    if (this.conventions.length === 0 && (!given || T.isDatetime(given)) && !hasFormat) {
      this.conventions = this.fitting(['dayFirst', 'monthFirst']);
    }
  }

  /** `known` has the conventions that the rest of the file shows. */
  convert(known: ReadonlySet<Convention>): Converted | Doubt {
    const [first, second] = this.conventions;
    // Where other columns have decimal points, 1,2 is a list.
    if (first === 'comma' && !known.has(first) && !this.given)
      return { type: T.STRING, vector: this.vector, misfits: [] };
    const isChosen = second !== undefined && known.has(first) !== known.has(second);
    const texts = first ? this.respelt(isChosen && known.has(second) ? second : first) : this.texts;
    const doubt = first && ((second && !isChosen && this.disagreement(texts, second)) || this.shortYear(texts));
    if (doubt) return doubt;
    const type = this.given ?? this.inferred(texts);
    if (type.kind === 'string') return { type, vector: this.vector, misfits: [] };
    const read = csvFieldReaderOf(type, this.rules.options);
    const builder = new VectorBuilder(type, texts.length);
    const failed = new Set<number>();
    for (let entry = 0; entry < texts.length; entry++) {
      const value = read(texts[entry]);
      if (value === undefined) failed.add(entry);
      builder.push(value ?? null);
    }
    return { type, vector: this.spread(type, builder.finish()), misfits: this.rowsOf(failed) };
  }

  private fitting(conventions: readonly Convention[]): Convention[] {
    const counts = conventions.map(convention => {
      let count = 0;
      for (const text of this.texts) {
        if (text === null) continue;
        if (SPELLINGS[convention](text) !== undefined) count++;
        else if (!this.given && !/^(NaN|[+-]?Inf(inity)?)$/.test(text)) return 0;
      }
      return count;
    });
    return conventions.filter((_, index) => counts[index] > 0 && counts[index] === Math.max(...counts));
  }

  private respelt(convention: Convention): (string | null)[] {
    return this.texts.map(text => text && (SPELLINGS[convention](text) ?? text));
  }

  private doubtAt(entry: number, message: string): Doubt | undefined {
    if (entry < 0) return undefined;
    return { row: this.rowsOf(new Set([entry]))[0], message: `${excerpt(this.texts[entry]!)} ${message}` };
  }

  private formatAdvice(entry: number): string {
    const hasTime = this.texts[entry]?.includes(':');
    return `Give the pattern with the option ${hasTime ? 'timestampFormat' : 'dateFormat'}, such as d/M/yyyy${hasTime ? ' H:mm' : ''} or M/d/yy${hasTime ? ' h:mm a' : ''}.`;
  }

  private disagreement(texts: readonly (string | null)[], other: Convention): Doubt | undefined {
    const entry = this.respelt(other).findIndex((text, index) => text !== texts[index]);
    return this.doubtAt(
      entry,
      other === 'comma'
        ? "may have a decimal mark or a thousands separator. Set the option decimalSeparator to '.' or ','."
        : `may have the day or the month first. ${this.formatAdvice(entry)}`,
    );
  }

  private shortYear(texts: readonly (string | null)[]): Doubt | undefined {
    if (!this.conventions[0].endsWith('First')) return undefined;
    const entry = texts.findIndex((text, index) => text?.[2] === '-' && text !== this.texts[index]);
    return this.doubtAt(entry, `has a year with no century. ${this.formatAdvice(entry)}`);
  }

  private inferred(texts: readonly (string | null)[]): T.DataType {
    const { options, timestampType } = this.rules;
    const infer = csvInferrerOf(options);
    const hasFormat = (options.get('dateFormat') ?? options.get('timestampFormat')) !== undefined;
    let type: T.DataType = T.NULL;
    for (const text of texts) {
      if (text === null) continue;
      const found = infer(text);
      const isCode = CODE.test(text) && !(hasFormat && T.isDatetime(found));
      type = isCode ? T.STRING : mergeInferred(type, found);
      if (type === T.STRING) break;
    }
    const isLocal = type === T.TIMESTAMP && timestampType !== type;
    const readLocal = csvFieldReaderOf(timestampType, options);
    if (isLocal && texts.every(text => readLocal(text) !== undefined)) return timestampType;
    // Dates among timestamps may be in a pattern that the reader of timestamps does not know.
    const isMixed = type === T.TIMESTAMP && hasFormat && texts.some(text => readLocal(text) === undefined);
    return type === T.NULL || isMixed ? T.STRING : type;
  }

  /** The value of each row, from the value of each text. */
  private spread(type: T.DataType, values: Vector): Vector {
    const { vector } = this;
    if (vector.layout !== 'dictionary') return values;
    const { nulls, data } = vector;
    if (!nulls) return take(values, data);
    const read = readerOf(values);
    return vectorOf(
      type,
      Array.from(data, (code, row) => (nulls[row] === 1 ? null : read(code))),
    );
  }

  private rowsOf(entries: ReadonlySet<number>): number[] {
    const { vector } = this;
    if (vector.layout !== 'dictionary' || entries.size === 0) return [...entries];
    const rows: number[] = [];
    for (let row = 0; row < vector.data.length; row++) {
      if (entries.has(vector.data[row]) && vector.nulls?.[row] !== 1) rows.push(row);
    }
    return rows;
  }
}
