import { SparkError } from '../../errors/index.js';
import { type WarningListener, warn } from '../../errors/warnings.js';
import { type DataType, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/index.js';
import { type Zone, zoneOf } from '../datetime/zone.js';
import type { Settings } from '../settings.js';

/** The entry that holds the option nullValue, as JSON, when that is a list. */
export const NULL_VALUES = 'nullValue[]';

/** Whether JSON's empty string is null in a column of another type, and not malformed. */
export const EMPTY_IS_NULL = 'flintframe.json.emptyIsNull';
const TIMESTAMP_TYPE = 'spark.sql.timestampType';

/** The settings that stand in for an option that is not given. */
const FROM_SETTINGS = {
  columnNameOfCorruptRecord: 'spark.sql.columnNameOfCorruptRecord',
  ignoreNullFields: 'spark.sql.jsonGenerator.ignoreNullFields',
  ignoreCorruptFiles: 'spark.sql.files.ignoreCorruptFiles',
  ignoreMissingFiles: 'spark.sql.files.ignoreMissingFiles',
  [TIMESTAMP_TYPE]: TIMESTAMP_TYPE,
};

/** Options as plain data, which can be sent to a thread. */
export interface OptionData {
  readonly entries: readonly (readonly [name: string, value: string])[];
  readonly timeZone: string;
}

/** The options of a data format, whose names ignore case. */
export class FormatOptions {
  private readonly entries: ReadonlyMap<string, string>;
  /** The `timeZone` option, or the session's. */
  readonly timeZone: string;

  constructor(
    entries: Iterable<readonly [name: string, value: string]>,
    sessionTimeZone: string,
    private readonly onWarning?: WarningListener,
  ) {
    this.entries = new Map(Array.from(entries, ([name, value]) => [name.toLowerCase(), value]));
    this.timeZone = this.get('timeZone') ?? sessionTimeZone;
  }

  /** The given options, over the defaults that a session's settings choose. */
  static of(entries: OptionData['entries'], settings: Settings, onWarning?: WarningListener): FormatOptions {
    const defaults = Object.entries(FROM_SETTINGS).flatMap(([name, key]) => {
      const value = settings.get(key);
      return value === undefined ? [] : [[name, value] as const];
    });
    // A file may be gone through more than once, and each guess about it is told once.
    const told = new Set<string>();
    return new FormatOptions([...defaults, ...entries], settings.timeZone, warning => {
      if (!told.has(warning.message)) warn(warning, onWarning);
      told.add(warning.message);
    });
  }

  static from({ entries, timeZone }: OptionData): FormatOptions {
    return new FormatOptions(entries, timeZone);
  }

  get data(): OptionData {
    return { entries: [...this.entries], timeZone: this.timeZone };
  }

  /** The type that is inferred for a timestamp that names no zone. */
  get timestampType(): DataType {
    return this.get(TIMESTAMP_TYPE) === 'TIMESTAMP_NTZ' ? TIMESTAMP_NTZ : TIMESTAMP;
  }

  get zone(): Zone {
    return zoneOf(this.timeZone);
  }

  /** The field that receives the text of a record that cannot be read. */
  get corruptField(): string {
    return this.get('columnNameOfCorruptRecord') ?? '_corrupt_record';
  }

  /** The first of the hundred years in which a year of two digits falls, if the options say. */
  get pivotYear(): number | undefined {
    const text = this.get('pivotYear');
    if (text !== undefined && !/^[1-8]\d{3}$/.test(text)) throw this.invalid('pivotYear', 'a year such as 1950');
    return text === undefined ? undefined : Number(text);
  }

  /** The texts that stand for null, or nothing if the options name none. */
  get nullValues(): readonly string[] | undefined {
    const [list, one] = [this.get(NULL_VALUES), this.get('nullValue')];
    return list === undefined ? (one === undefined ? undefined : [one]) : JSON.parse(list);
  }

  get(name: string): string | undefined {
    return this.entries.get(name.toLowerCase());
  }

  /** These options, with values for some that they lack. */
  with(defaults: Readonly<Record<string, string>>): FormatOptions {
    return new FormatOptions([...Object.entries(defaults), ...this.entries], this.timeZone, this.onWarning);
  }

  /** An option that counts something, if it is given. */
  count(name: string): number | undefined {
    if (this.integer(name, 0) < 0) throw this.invalid(name, 'a whole number from 0');
    return this.get(name) === undefined ? undefined : this.integer(name, 0);
  }

  /** These options, for work of which the caller need not hear. */
  quiet(): FormatOptions {
    return new FormatOptions(this.entries, this.timeZone, () => {});
  }

  /** What becomes of a record that cannot be read. Spark takes an unknown mode for PERMISSIVE. */
  mode(fallback = 'PERMISSIVE'): 'PERMISSIVE' | 'DROPMALFORMED' | 'FAILFAST' {
    const mode = (this.get('mode') ?? fallback).toUpperCase();
    return mode === 'DROPMALFORMED' || mode === 'FAILFAST' ? mode : 'PERMISSIVE';
  }

  flag(name: string, fallback = false): boolean {
    const text = this.get(name)?.toLowerCase() ?? `${fallback}`;
    if (text !== 'true' && text !== 'false') throw this.invalid(name, 'true or false');
    return text === 'true';
  }

  /** An option of one character, or of none to turn it off. */
  character(name: string, fallback: string): string {
    const text = this.get(name) ?? fallback;
    if (text.length > 1) throw this.invalid(name, 'one character');
    return text === '\0' ? '' : text;
  }

  integer(name: string, fallback: number): number {
    const text = this.get(name) ?? `${fallback}`;
    if (!/^[+-]?\d+$/.test(text)) throw this.invalid(name, 'a whole number');
    return Number(text);
  }

  /** Tells the caller of a guess, or of something left undone, and of the option that settles it. */
  warn(option: string, message: string): void {
    warn({ message, option }, this.onWarning);
  }

  invalid(name: string, expected: string): SparkError {
    return new SparkError(
      'INVALID_OPTIONS.VALUE',
      `The option ${name} must be ${expected}, and is '${this.get(name)}'.`,
    );
  }
}
