import * as T from '../../types/index.js';
import { csvFieldReaderOf, csvInferrerOf } from '../../values/csv/read.js';
import { mergeInferred } from '../../values/record/inferred-type.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Place } from '../errors.js';
import { type Convention, isOfNumbers, type Respell, spellingOf, unformatted } from './spellings.js';

/** What the options say stands before a fraction. */
export function decimalMarkOf(options: FormatOptions): 'point' | 'comma' | undefined {
  const locale = options.get('locale');
  let mark = options.get('decimalSeparator');
  try {
    mark ??= locale && (1.5).toLocaleString(locale.replaceAll('_', '-'), { numberingSystem: 'latn' })[1];
  } catch {
    throw options.invalid('locale', 'a language tag such as de-DE');
  }
  if (mark !== undefined && mark !== '.' && mark !== ',') throw options.invalid('decimalSeparator', "'.' or ','");
  return mark && (mark === ',' ? 'comma' : 'point');
}

export interface Example extends Place {
  readonly text: string;
}

/** One way to read a column's texts: in a convention, or as Spark does. */
export interface Reading {
  readonly convention: Convention | undefined;
  readonly respell: Respell;
  type: T.DataType;
  /** How many texts it explains. */
  count: number;
  /** The first text that it reads in a way that could be wrong, and what it makes of it. */
  guess?: Example & { readonly respelt: string };
}

/** What Spark would take for a number or a time, and is far more often a code: 007, 12F, 0x1p3, 10:30, 2024-5, 1001-02. */
const CODE =
  /^[+-]?0[\dx]\d*([.ep]|$)|^[+-]?[\d.]+(e\d+)?[df]$|^T?\d\d?(:|$)(?<!^\d+)|^\d{4,6}-\d$|^(?!1[5-9]|2[0-2])\d{4}-\d\d$|^\d{5,6}-\d\d$/i;
/** What is a number among other numbers, and a code among whole ones: 12E12, +15550100, 555 010 123. */
const LOOKALIKE = /^\d\d+e\d+$|^\+\d{7,}$|^\+?\d{3}( \d{3}){2,}$/i;
const SURELY_NUMBER = /^-|\.|e[+-]|^\+\d{1,6}$|^\d\d?( \d{3})+$|,\d\d?$/i;
/** It would pass for a number with points between its thousands. */
const ADDRESS = /^(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.(?!$)|$)){4}$/;
const NULL_MARKER = /^(#?n\/?a|null|none|nil|nan|missing|\\N|[-\u2013\u2014?.]+|#[A-Z/0]+[!?])$/i;
/** Infinity as pandas writes it, which Spark reads only under an option. */
export const SMALL_INFINITY = /^[+-]?inf(inity)?$/;
const NOT_FINITE = /^(NaN|[+-]?Inf(inity)?)$/;
/** A date that no other order or type could explain. */
const SURELY_DATE = /^\d{4}[/-]|^\W*\w*\W*[a-z]{3}/i;
/** Texts that were seen before need no second look, so some are remembered. */
const MAX_REMEMBERED = 2 ** 14;

/** Whether a double would lose part of what may be an identifier: its digits, or all of 4758331E590003. */
function overflowsDouble(text: string): boolean {
  const size = Math.abs(Number(text));
  if (/^[+-]?\d{17,}[1-9]0*$/.test(text))
    return !Number.isFinite(size) || BigInt(size) !== BigInt(text.replace(/\D/, ''));
  return /^\d+e\d+$/i.test(text) && !Number.isFinite(size);
}

/** Gathers what one column's texts show of its type and its spelling. The caller may leave out texts that show nothing new. */
export class Evidence {
  /** The readings that explain every text; for a column of a given type, all that might. None means text. */
  readings: Reading[];
  /** The texts that may stand for null, which are judged by no reading. */
  readonly markers: Example[] = [];
  /** The first text that two conventions read differently. */
  twoWays: Example | undefined;
  shortYear: Example | undefined;
  /** The first amount of money, percentage or number in brackets. */
  formatted: Example | undefined;
  /** Whether some comma cannot be one between the items of a list. */
  hasSureComma = false;
  private hasLookalike = false;
  private hasSureNumber = false;
  private hasLongDigits = false;
  private areAddresses = true;
  /** The kinds of timestamp as which some date or time cannot be read, since their patterns differ. */
  private readonly unreadable = new Set<T.DataType>();
  private readonly seen: Set<string>;
  private readonly infer: (text: string) => T.DataType;
  private readonly timeReaders: readonly { type: T.DataType; read(text: string): unknown }[];

  constructor(
    readonly given: T.DataType | undefined,
    private readonly options: FormatOptions,
  ) {
    const formats = ['dateFormat', 'timestampFormat', 'timestampNTZFormat'];
    const hasFormat = formats.some((name, i) => options.get(name) && (!given || (given === T.DATE) === (i === 0)));
    const mark = decimalMarkOf(options);
    const conventions: (Convention | undefined)[] = given ? [] : [undefined];
    if (!given || T.isNumeric(given)) conventions.push(...(mark ? [mark] : (['point', 'comma'] as const)));
    if ((!given || T.isDatetime(given)) && !hasFormat) conventions.push('dayFirst', 'monthFirst');
    this.readings = conventions.map(convention => {
      const respell = convention ? spellingOf(convention, options.pivotYear) : String;
      return { convention, respell, type: given ?? T.NULL, count: 0 };
    });
    this.seen = new Set(options.nullValues);
    this.infer = given ? () => given : csvInferrerOf(options);
    const times = hasFormat && !given ? [T.TIMESTAMP, T.TIMESTAMP_NTZ] : [];
    this.timeReaders = times.map(type => ({ type, read: csvFieldReaderOf(type, options) }));
  }

  /** Whether no further text could change anything. */
  get isSettled(): boolean {
    return this.readings.length === 0;
  }

  see(cell: string, place: Place): void {
    const text = cell.trim();
    if (text === '' || this.seen.has(text)) return;
    if (this.seen.size < MAX_REMEMBERED) this.seen.add(text);
    const isMarker = !this.given && (NULL_MARKER.test(text) || SMALL_INFINITY.test(text));
    if (isMarker && this.infer(text) !== T.DOUBLE) {
      if (this.markers.length < 8 && !this.markers.some(each => each.text === text))
        this.markers.push({ ...place, text });
      return;
    }
    const example = { ...place, text };
    if (!this.given) this.noteLooks(text);
    const respelt = this.readings.map(reading => this.respelt(reading, example));
    const byConvention = respelt.filter((each, index) => each !== undefined && this.readings[index].convention);
    if (new Set(byConvention).size > 1) this.twoWays ??= example;
    const types = respelt.map((each): T.DataType | undefined => (each === undefined ? T.STRING : undefined));
    for (const [index, reading] of this.readings.entries()) {
      types[index] ??= types[respelt.indexOf(respelt[index])] ?? this.typeOf(respelt[index]!);
      if (respelt[index] !== undefined) reading.count++;
      if (!this.given) reading.type = mergeInferred(reading.type, types[index]);
    }
    this.readings = this.readings.filter(({ type }) => type !== T.STRING);
  }

  /** Whether a type would destroy what looks like an identifier, or cannot read all the texts after all. */
  rulesOut(type: T.DataType): boolean {
    if (this.given) return false;
    if (!T.isNumeric(type)) return this.unreadable.has(type);
    return this.areAddresses || (this.hasLookalike && !this.hasSureNumber) || (this.hasLongDigits && type === T.DOUBLE);
  }

  private noteLooks(text: string): void {
    this.areAddresses &&= ADDRESS.test(text);
    if (!this.readings.some(({ convention }) => convention && isOfNumbers(convention))) return;
    this.hasLookalike ||= LOOKALIKE.test(text);
    this.hasSureNumber ||= SURELY_NUMBER.test(text);
    this.hasLongDigits ||= overflowsDouble(text);
  }

  private respelt(reading: Reading, example: Example): string | undefined {
    const [{ convention, respell }, { text }] = [reading, example];
    let respelt = respell(text);
    if (!convention) return respelt;
    let isSure = respelt === text;
    if (isOfNumbers(convention)) {
      if (respelt === undefined && NOT_FINITE.test(text)) return text;
      if (respelt === undefined) {
        respelt = unformatted(text, respell);
        if (respelt !== undefined) this.formatted ??= example;
        isSure = !/[.,]/.test(text) || (convention === 'point' && /\.\d\d?\D*$/.test(text));
      }
      this.hasSureComma ||= convention === 'comma' && respelt !== undefined && /^(?![1-9]\d*,\d+$).*,/.test(text);
    } else if (respelt !== undefined) {
      if (this.options.pivotYear === undefined && !text.includes(respelt.slice(0, 4))) this.shortYear ??= example;
      isSure = SURELY_DATE.test(text);
    }
    if (respelt !== undefined && !isSure) reading.guess ??= { ...example, respelt };
    return respelt;
  }

  private typeOf(text: string): T.DataType {
    const type = this.infer(text);
    if (this.given || !T.isDatetime(type)) return !this.given && CODE.test(text) ? T.STRING : type;
    for (const reader of this.timeReaders) if (reader.read(text) === undefined) this.unreadable.add(reader.type);
    return CODE.test(text) && this.timeReaders.length === 0 ? T.STRING : type;
  }
}
