import { tableOfRows } from '../../columns/index.js';
import { AnalysisError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Value } from '../../values/value.js';
import type { Loaded } from '../format.js';
import { timeIn } from '../time-option.js';
import type { DeltaLog } from './log.js';

const TEXTS = new T.MapType(T.STRING, T.STRING);

/** The columns of Delta's DESCRIBE HISTORY that come from a commit's own record, but for those of Databricks' jobs. */
const RECORDED: readonly T.StructField[] = Object.entries({
  userId: T.STRING,
  userName: T.STRING,
  operation: T.STRING,
  operationParameters: TEXTS,
  readVersion: T.LONG,
  isolationLevel: T.STRING,
  isBlindAppend: T.BOOLEAN,
  operationMetrics: TEXTS,
  userMetadata: T.STRING,
  engineInfo: T.STRING,
}).map(([name, type]) => T.field(name, type));

/** The protocol lets a writer record anything, so a value of another kind is null, or for text its JSON. */
function recorded(json: unknown, type: T.DataType): Value {
  if (json === undefined || json === null) return null;
  if (type === T.STRING) return typeof json === 'string' ? json : JSON.stringify(json);
  if (type === T.LONG) return Number.isSafeInteger(json) ? (json as number) : null;
  if (type === T.BOOLEAN) return typeof json === 'boolean' ? json : null;
  return typeof json === 'object'
    ? { keys: Object.keys(json), values: Object.values(json).map(each => recorded(each, T.STRING)) }
    : null;
}

/** A row for each commit up to a version, the newest first. */
export async function historyOf(log: DeltaLog, last: number): Promise<Loaded> {
  const fields = [T.field('version', T.LONG), T.field('timestamp', T.TIMESTAMP), ...RECORDED];
  const rows = (await log.history(true))
    .filter(({ version }) => version <= last)
    .map(({ version, time, info }) => [
      version,
      time * 1000,
      ...RECORDED.map(({ name, dataType }) => recorded(info[name], dataType)),
    ]);
  return {
    fields,
    table: tableOfRows(
      fields.map(({ dataType }) => dataType),
      rows.reverse(),
    ),
    counts: [rows.length],
  };
}

/** The version that the options ask for, or else the latest. */
export async function versionAskedFor(log: DeltaLog, options: FormatOptions): Promise<number> {
  const [version, time] = [options.integer('versionAsOf', log.latest), timeIn(options, 'timestampAsOf')];
  if (version < 0) throw options.invalid('versionAsOf', '0 or more');
  if (time === undefined) return version;
  if (options.get('versionAsOf') !== undefined)
    throw new AnalysisError('DELTA_ONEOF_IN_TIMETRAVEL', 'Give the option versionAsOf or timestampAsOf, and not both.');
  const { earliest } = log;
  const commits = (await log.history(false)).filter(commit => commit.version >= earliest);
  const found = commits.findLast(commit => commit.time <= time);
  // As in Spark, a time after the last commit is refused, since its answer could still change.
  if (found && time <= commits.at(-1)!.time) return found.version;
  const [first, last] = [commits[0], commits.at(-1)].map(commit => commit && new Date(commit.time).toISOString());
  throw new AnalysisError(
    found ? 'DELTA_TIMESTAMP_GREATER_THAN_COMMIT' : 'DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION',
    `The Delta table ${log.table} has ${first ? `commits from ${first} to ${last}` : 'no commits left'}, and timestampAsOf is ${options.get('timestampAsOf')}. Give a time in between, or leave it out for the latest version.`,
  );
}
