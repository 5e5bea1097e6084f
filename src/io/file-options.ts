import { optionNamesOf, warnOfUnbuilt, warnOfUnknown, wordsOf } from '../values/record/known-options.js';
import type { FormatOptions } from '../values/record/options.js';

type Direction = 'read' | 'write';

/** A format that names and types its own columns does what `header` and `inferSchema` ask, so they pass everywhere. */
const COMMON = 'format path mode signal onProgress onWarning timeZone header inferSchema mergeSchema compression';

const BY_DIRECTION: Record<Direction, string> = {
  read: `schema columns lazy headers pathGlobFilter recursiveFileLookup basePath modifiedAfter modifiedBefore
    ignoreCorruptFiles ignoreMissingFiles ignoreInvalidPartitionPaths maxDecompressedBytes`,
  write: 'partitionBy partitionOverwriteMode maxRecordsPerFile',
};

const TABLES = `skipRows skipFooter skipBlankRows nullValue decimalSeparator pivotYear locale
  dateFormat timestampFormat timestampNTZFormat`;
const PARQUET = 'parquet.compression datetimeRebaseMode int96RebaseMode';

/** The options that only files have. */
const BY_FORMAT: Record<string, string> = {
  csv: `${TABLES} spreadsheet formattedNumbers`,
  json: 'pivotYear',
  text: '',
  excel: `${TABLES} sheet sheets range fillMerged columnNameOfCorruptRecord`,
  parquet: PARQUET,
  delta: `${PARQUET} versionAsOf timestampAsOf history readChangeFeed readChangeData`,
  arrow: '',
};

/** Spark hands such options to Hadoop and to Parquet's library, where they tune buffers, pages and credentials. */
const PASSED_ON = /^(fs|dfs|io|hadoop|mapred|mapreduce)\.|^parquet\.(?!encryption|crypto)/i;

const NOT_IN_WORKBOOKS = Object.fromEntries(wordsOf(`${TABLES} range`).map(name => [name, /^$/]));

const ENGLISH = /^en([-_]|$)/i;

/** The options that could change an answer and are not built, each with the values that change nothing. */
function unbuilt(format: string | undefined, direction: Direction, options: FormatOptions): Record<string, RegExp> {
  const patterns = ['dateFormat', 'timestampFormat', 'timestampNTZFormat'].map(name => options.get(name) ?? '');
  // A locale gives CSV its decimal mark. The names of months and days stay English.
  const needsLocale = /MMM|LLL|[EaG]/.test(patterns.join().replace(/'[^']*'/g, '')) || format === 'json';
  const readsCsv = format === 'csv' && direction === 'read';
  const escapesItself = options.get('charToEscapeQuoteEscaping') === (options.get('escape') ?? '\\');
  return {
    ...(format === 'excel' && direction === 'write' && NOT_IN_WORKBOOKS),
    ...(needsLocale && { locale: ENGLISH }),
    ...(readsCsv && { unescapedQuoteHandling: /^(STOP_AT_DELIMITER|SKIP_VALUE|RAISE_ERROR)$/i }),
    ...(readsCsv && !escapesItself && { charToEscapeQuoteEscaping: /^$/ }),
  };
}

/** Warns of the given options that have no effect. With no format, the options of every format pass. */
export function checkFileOptions(
  format: string | undefined,
  direction: Direction,
  given: readonly string[],
  options: FormatOptions,
): void {
  const name = Object.keys(BY_FORMAT).find(each => each === format?.toLowerCase());
  const formats = name ? [name] : Object.keys(BY_FORMAT);
  const own = formats.flatMap(each => [...optionNamesOf(each), ...wordsOf(BY_FORMAT[each])]);
  const user = `The ${name ? `${name} ` : ''}${direction === 'read' ? 'reader' : 'writer'}`;
  const checked = given.filter(each => !PASSED_ON.test(each));
  warnOfUnknown(checked, [...own, ...wordsOf(`${COMMON} ${BY_DIRECTION[direction]}`)], user, options);
  warnOfUnbuilt(unbuilt(name, direction, options), user, options);
}
