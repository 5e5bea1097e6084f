import * as T from '../../types/index.js';
import type { FormatOptions } from '../../values/record/options.js';
import { ambiguousFile, excerpt } from '../errors.js';
import { decimalMarkOf, type Evidence, type Example, type Reading, SMALL_INFINITY } from './evidence.js';
import { labelOf } from './rows.js';
import { type Convention, isOfNumbers } from './spellings.js';

/** How a column is read. */
export interface Typing {
  readonly type: T.DataType;
  readonly convention?: Convention;
}

export interface NamedEvidence {
  readonly name: string;
  readonly place: number;
  readonly evidence: Evidence;
}

const AS_TEXT: Typing = { type: T.STRING };
const MARK_ADVICE = "Set the option decimalSeparator to '.' or ','";

/** The conventions that explain the most texts, of which there are at most two. */
function bestReadings({ readings }: Evidence): Reading[] {
  const most = Math.max(1, ...readings.map(({ convention, count }) => (convention ? count : 0)));
  return readings.filter(({ convention, count }) => convention && count === most).slice(0, 2);
}

/** The option that gives a date's pattern, and a pattern for a text such as 1/2/2024 10:30 in each order. */
function patternAdvice(text: string): [option: string, advice: string] {
  const [, mark = '/', time = ''] = /^\d+(\W)\S*(.*)/.exec(text) ?? [];
  const clock =
    time && ` ${/m$/i.test(time) ? 'h' : 'H'}:mm${/:.*:/.test(time) ? ':ss' : ''}${/m$/i.test(time) ? ' a' : ''}`;
  const year = /\d{4}/.test(text) ? 'yyyy' : 'yy';
  const orders = /^\d{4}/.test(text) ? ['yyyy-M-d'] : [`d-M-${year}`, `M-d-${year}`];
  const patterns = orders.map(order => `'${order.replaceAll('-', mark)}${clock}'`).join(' or ');
  const option = time ? 'timestampFormat' : 'dateFormat';
  const century = year === 'yy' ? ', and the first of the hundred years that it may be in with pivotYear' : '';
  return [option, `Give the pattern with the option ${option}, such as ${patterns}${century}`];
}

/** Settles each column's type from what all of them show. Doubt leaves a column as text, and each guess is told. */
class Settlement {
  /** The conventions that some column needs. */
  private readonly shown = new Set<Convention>();
  /** The mark of a number that could have either, if the file suggests one. */
  private readonly usualMark: Convention | undefined;
  private readonly prefersCommas: boolean;
  /** What the option nullValue would have to list, for every column to get its type. */
  private readonly nullTexts: readonly string[];
  /** Columns with the same doubt share one warning. */
  private readonly told = new Map<string, { option: string; message: string; others: string[] }>();

  constructor(
    private readonly columns: readonly NamedEvidence[],
    private readonly delimiter: string,
    private readonly options: FormatOptions,
  ) {
    let [hasWeakCommas, hasDottedDates] = [false, false];
    for (const { evidence } of columns) {
      const [only, other] = bestReadings(evidence);
      hasDottedDates ||= /^\d\d?\.\d\d?\.\d{4}/.test(only?.guess?.text ?? '');
      if (!only || other || evidence.rulesOut(only.type)) continue;
      // Among commas, "8,10" may be a list, and must not rescale another column.
      if (only.convention === 'comma' && delimiter === ',' && !evidence.hasSureComma) hasWeakCommas = true;
      else this.shown.add(only.convention!);
    }
    const [points, commas] = [this.shown.has('point'), this.shown.has('comma')];
    if (points !== commas) this.usualMark = points ? 'point' : 'comma';
    else if (!points && delimiter !== ';' && !hasWeakCommas) this.usualMark = 'point';
    const typed = columns.filter(({ evidence }) => evidence.readings.some(({ type }) => type !== T.NULL));
    const markers = typed.flatMap(({ evidence }) => evidence.markers.map(({ text }) => text));
    this.nullTexts = [...new Set([...(options.nullValues ?? []), ...markers])].filter(
      text => !SMALL_INFINITY.test(text),
    );
    this.prefersCommas = hasDottedDates && !points && delimiter !== ',';
  }

  typings(): Typing[] {
    const typings = this.columns.map(column => this.typingOf(column));
    for (const { option, message, others } of this.told.values()) {
      const more = others.length > 5 ? ` and ${others.length - 5} more` : '';
      const rest = others.length > 0 ? ` The same goes for ${others.slice(0, 5).join(', ')}${more}.` : '';
      this.options.warn(option, message + rest);
    }
    return typings;
  }

  private typingOf(column: NamedEvidence): Typing {
    const { evidence } = column;
    const { given, twoWays, shortYear, formatted, markers } = evidence;
    const [first, second] = bestReadings(evidence);
    const reading = (second && twoWays ? this.chosen(first, second, twoWays) : first) ?? evidence.readings[0];
    if (given && !first) return { type: given };
    if (!reading || reading.type === T.NULL || evidence.rulesOut(reading.type)) return AS_TEXT;
    const { type, convention, guess } = reading;
    const isNumber = first !== undefined && isOfNumbers(first.convention!);
    if (markers.length > 0 && SMALL_INFINITY.test(markers[0].text)) {
      const option = markers[0].text[0] === '-' ? 'negativeInf' : 'positiveInf';
      return this.asText(
        column,
        option,
        'is not how Spark spells infinity',
        `Name it in the option ${option}`,
        markers[0],
      );
    }
    if (markers.length > 0) {
      const advice = `If that means null, set the option nullValue to ${JSON.stringify(this.nullTexts)}`;
      return this.asText(column, 'nullValue', 'stands among values of another type', advice, markers[0]);
    }
    if (formatted && !given && !this.options.flag('formattedNumbers')) {
      if (this.options.get('formattedNumbers') !== undefined) return AS_TEXT;
      const advice = 'To read it as one, set the option formattedNumbers to true, or give a schema';
      return this.asText(column, 'formattedNumbers', 'is not a plain number', advice, formatted);
    }
    if (second && twoWays && !this.chosen(first, second, twoWays)) {
      const [option, advice] = isNumber ? ['decimalSeparator', MARK_ADVICE] : patternAdvice(twoWays.text);
      const fault = isNumber ? 'a decimal mark or a thousands separator' : 'the day or the month first';
      return this.asText(column, option, `may have ${fault}`, advice, twoWays);
    }
    if (shortYear && !isNumber) {
      const advice = 'Set the option pivotYear to the first of the hundred years that it may be in, such as 1950';
      return this.asText(column, 'pivotYear', 'has a year with no century', advice, shortYear);
    }
    const isMarkGiven = isNumber && decimalMarkOf(this.options) !== undefined;
    if (
      guess &&
      convention === 'comma' &&
      !isMarkGiven &&
      !given &&
      this.delimiter === ',' &&
      this.shown.has('point')
    ) {
      const fault = 'may be a list, since other columns have decimal points';
      return this.asText(column, 'decimalSeparator', fault, `${MARK_ADVICE}, or give a schema`, guess);
    }
    if (guess && !isMarkGiven) {
      const [option, advice] = isNumber ? ['decimalSeparator', MARK_ADVICE] : patternAdvice(guess.text);
      const way = given ? '' : ', or give a schema to keep the text';
      this.tell(
        column,
        option,
        `${convention}`,
        `${excerpt(guess.text)} was read as ${guess.respelt}. ${advice}${way}.`,
        guess,
      );
    }
    return { type, convention };
  }

  /** The one of two conventions that the rest of the file shows, if it does. */
  private chosen(first: Reading, second: Reading, { text }: Example): Reading | undefined {
    const { shown } = this;
    if (first.convention !== 'point') {
      if (shown.has(first.convention!) === shown.has(second.convention!)) return undefined;
      return shown.has(first.convention!) ? first : second;
    }
    // Numbers that Spark reads stay as it reads them, unless the file could be in another convention.
    if (!first.guess && (this.delimiter === ',' || shown.has('point'))) return first;
    if (this.prefersCommas && text.includes(',')) return second;
    return [first, second].find(({ convention }) => convention === this.usualMark);
  }

  /** A column of a given type cannot be text, so there a doubt is an error. */
  private asText(column: NamedEvidence, option: string, fault: string, advice: string, example: Example): Typing {
    const reason = `${excerpt(example.text)} ${fault}`;
    if (column.evidence.given) throw ambiguousFile(`${placeOf(column, example)}: ${reason}. ${advice}.`);
    this.tell(column, option, fault, `The column was left as text, because ${reason}. ${advice}.`, example);
    return AS_TEXT;
  }

  private tell(column: NamedEvidence, option: string, kind: string, message: string, example: Example): void {
    const known = this.told.get(option + kind);
    if (known) known.others.push(column.name);
    else this.told.set(option + kind, { option, message: `${placeOf(column, example)}: ${message}`, others: [] });
  }
}

const placeOf = ({ name, place }: NamedEvidence, { file, line }: Example): string =>
  `${file}, line ${line}, column ${labelOf(place, name)}`;

export const typingsOf = (columns: readonly NamedEvidence[], delimiter: string, options: FormatOptions): Typing[] =>
  new Settlement(columns, delimiter, options).typings();
