import { AnalysisError } from '../../errors/index.js';
import { zoneOf } from '../../values/datetime/zone.js';
import type { FormatOptions } from '../../values/record/options.js';
import { encodeText } from '../../values/text/charset.js';

const CSV_FLAGS = 'header inferSchema enforceSchema preferDate quoteAll escapeQuotes';
const CODECS = /^(none|uncompressed|bzip2|deflate|gzip|lz4|snappy)$|\./i;
const QUOTE_HANDLING = /^(STOP_AT_CLOSING_QUOTE|BACK_TO_DELIMITER|STOP_AT_DELIMITER|SKIP_VALUE|RAISE_ERROR)$/i;

/** Spark reads all of a format's options for each of its functions, so a bad value fails even where it has no use. */
export function checkOptionValues(functionName: string, options: FormatOptions): void {
  options.flag('multiLine');
  if (options.get('timeZone')) zoneOf(options.timeZone);
  encodeText('', options.get('encoding') ?? options.get('charset') ?? 'UTF-8');
  const codec = options.get('compression') ?? 'none';
  if (!CODECS.test(codec)) {
    throw new AnalysisError(
      'CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION',
      `There is no codec called ${codec}. ${functionName} compresses nothing, so leave the option out.`,
    );
  }
  if (!functionName.endsWith('csv')) return;
  for (const name of CSV_FLAGS.split(' ')) options.flag(name);
  for (const name of ['maxColumns', 'maxCharsPerColumn']) options.integer(name, 0);
  options.character('comment', '');
  if (!/^.{1,2}$/s.test(options.get('lineSep') ?? '\n')) throw options.invalid('lineSep', 'one or two characters');
  if (!QUOTE_HANDLING.test(options.get('unescapedQuoteHandling') ?? 'SKIP_VALUE')) {
    throw options.invalid('unescapedQuoteHandling', 'a way such as STOP_AT_DELIMITER');
  }
  const delimiter = options.get('sep') ?? options.get('delimiter') ?? ',';
  const stray = /\\(.?)/s.exec(delimiter.replace(/\\(u0000|[trbf"'\\])/g, ''));
  if (!stray) return;
  throw new AnalysisError(
    `INVALID_DELIMITER_VALUE.${stray[1] ? 'UNSUPPORTED_SPECIAL_CHARACTER' : 'SINGLE_BACKSLASH'}`,
    `In the delimiter '${delimiter}', a backslash must start an escape such as \\t.`,
  );
}
