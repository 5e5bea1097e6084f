import { Map as ImmutableMap } from 'immutable';
import { SparkError } from '../errors/index.js';
import { type DataType, TIMESTAMP, TIMESTAMP_NTZ } from '../types/index.js';
import { hostZoneId } from './datetime/host-zone.js';

const FLAG = ['true', 'false'];

/** The settings that change an answer, each with its choices, the default first. Other keys are kept and ignored. */
const CHOICES = {
  'spark.sql.ansi.doubleQuotedIdentifiers': ['false', 'true'],
  'spark.sql.ansi.enabled': FLAG,
  'spark.sql.caseSensitive': ['false', 'true'],
  'spark.sql.codegen.factoryMode': ['FALLBACK', 'CODEGEN_ONLY', 'NO_CODEGEN'],
  'spark.sql.decimalOperations.allowPrecisionLoss': FLAG,
  'spark.sql.groupByAliases': FLAG,
  'spark.sql.groupByOrdinal': FLAG,
  'spark.sql.legacy.sizeOfNull': FLAG,
  'spark.sql.legacy.timeParserPolicy': ['CORRECTED', 'EXCEPTION'],
  'spark.sql.mapKeyDedupPolicy': ['EXCEPTION', 'LAST_WIN'],
  'spark.sql.orderByOrdinal': FLAG,
  'spark.sql.parser.escapedStringLiterals': ['false', 'true'],
  'spark.sql.timestampType': ['TIMESTAMP_LTZ', 'TIMESTAMP_NTZ'],
  'spark.sql.variable.substitute': FLAG,
} satisfies Record<string, string[]>;

type KnownKey = keyof typeof CHOICES;

export const TIME_ZONE_KEY = 'spark.sql.session.timeZone';

/** The settings that are whole numbers above 0, with their defaults. */
const COUNTS = {
  'spark.sql.cteRecursionLevelLimit': 100,
  'spark.sql.cteRecursionRowLimit': 1_000_000,
  'spark.sql.leafNodeDefaultParallelism': 2,
};

const MEMORY_KEY = 'flintframe.memory.limit';
const THREADS_KEY = 'flintframe.threads';
/** For tests: it cuts sources into splits this small, and has worker threads take them all. */
const SPLIT_KEY = 'flintframe.test.splitRows';

/** The bytes of a size such as `512m` or `2gb`. */
function bytesOf(size: string): number {
  const [, count, unit] = /^\s*(\d+(?:\.\d+)?)\s*([kmgt]?)i?b?\s*$/i.exec(size) ?? [];
  const bytes = Math.floor(Number(count) * 1024 ** ' kmgt'.indexOf(unit?.toLowerCase() || ' '));
  if (bytes > 0) return bytes;
  throw new SparkError(
    'INVALID_CONF_VALUE.TYPE_MISMATCH',
    `${MEMORY_KEY} must be a size such as 512m or 2g, not '${size}'.`,
  );
}

const isKnown = (key: string): key is KnownKey => Object.hasOwn(CHOICES, key);

let hostZone: string | undefined;

/** A session's settings at one moment, under Spark's keys. */
export class Settings {
  readonly ansi: boolean;
  readonly caseSensitive: boolean;
  /** Each of these is absent until it is set, and the engine then asks its host. */
  readonly memoryLimit?: number;
  readonly threads?: number;
  readonly splitRows?: number;

  constructor(readonly entries: ImmutableMap<string, string> = ImmutableMap()) {
    this.ansi = this.flag('spark.sql.ansi.enabled');
    this.caseSensitive = this.flag('spark.sql.caseSensitive');
    const memory = entries.get(MEMORY_KEY);
    this.memoryLimit = memory === undefined ? undefined : bytesOf(memory);
    this.threads = Number(entries.get(THREADS_KEY)) || undefined;
    this.splitRows = Number(entries.get(SPLIT_KEY)) || undefined;
  }

  /** The session's time zone, which is the host's until it is set. */
  get timeZone(): string {
    const chosen = this.entries.get(TIME_ZONE_KEY);
    if (chosen !== undefined) return chosen;
    hostZone ??= hostZoneId();
    return hostZone;
  }

  /** The type that the word TIMESTAMP stands for. */
  get timestampType(): DataType {
    return this.choice('spark.sql.timestampType') === 'TIMESTAMP_NTZ' ? TIMESTAMP_NTZ : TIMESTAMP;
  }

  /** How many partitions Spark would cut an inline table into. */
  get inlinePartitions(): number {
    return this.count('spark.sql.leafNodeDefaultParallelism');
  }

  count(key: keyof typeof COUNTS): number {
    return Number(this.entries.get(key) ?? COUNTS[key]);
  }

  choice(key: KnownKey): string {
    return this.entries.get(key) ?? CHOICES[key][0];
  }

  flag(key: KnownKey): boolean {
    return this.choice(key) === 'true';
  }

  get(key: string): string | undefined {
    if (key === TIME_ZONE_KEY) return this.timeZone;
    return isKnown(key) ? this.choice(key) : this.entries.get(key);
  }

  with(key: string, value: string): Settings {
    if (
      (Object.hasOwn(COUNTS, key) || key === THREADS_KEY || key === SPLIT_KEY) &&
      !/^\s*0*[1-9]\d{0,8}\s*$/.test(value)
    ) {
      throw new SparkError(
        'INVALID_CONF_VALUE.TYPE_MISMATCH',
        `${key} must be a whole number above 0, not '${value}'.`,
      );
    }
    return new Settings(this.entries.set(key, isKnown(key) ? checkedChoice(key, value) : value));
  }

  without(key: string): Settings {
    return new Settings(this.entries.delete(key));
  }
}

function checkedChoice(key: KnownKey, value: string): string {
  const choice = CHOICES[key].find(known => known.toLowerCase() === value.trim().toLowerCase());
  if (choice !== undefined) return choice;
  throw new SparkError(
    'INVALID_CONF_VALUE.OUT_OF_RANGE_OF_OPTIONS',
    `'${value}' is not a value of ${key}. Use one of: ${CHOICES[key].join(', ')}.`,
  );
}
