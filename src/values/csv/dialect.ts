import type { FormatOptions } from '../record/options.js';

/** The characters that give CSV its shape. An empty one is turned off. */
export interface CsvDialect {
  readonly delimiter: string;
  readonly quote: string;
  readonly escape: string;
  /** Stands before an escape character that means itself. */
  readonly escapeEscape: string;
  readonly trimsStart: boolean;
  readonly trimsEnd: boolean;
  readonly nullValue: string;
}

const DELIMITER_ESCAPES = new Map(
  Object.entries({ t: '\t', r: '\r', b: '\b', f: '\f', '"': '"', "'": "'", '\\': '\\', u0000: '\0' }),
);

/** Writers trim white space by default, and readers do not. */
export function csvDialectOf(options: FormatOptions, isWriting: boolean): CsvDialect {
  const name = options.get('sep') === undefined ? 'delimiter' : 'sep';
  const delimiter = (options.get(name) ?? ',').replace(/\\(u0000|.?)/gs, (_, escaped: string) => {
    if (!DELIMITER_ESCAPES.has(escaped))
      throw options.invalid(name, 'text in which a backslash starts an escape such as \\t');
    return DELIMITER_ESCAPES.get(escaped)!;
  });
  if (delimiter === '') throw options.invalid(name, 'at least one character');
  const escapeChar = options.character('escape', '\\');
  const quote = options.character('quote', '"');
  return {
    delimiter,
    quote,
    escape: escapeChar,
    escapeEscape: options.character('charToEscapeQuoteEscaping', escapeChar === quote ? '' : escapeChar),
    trimsStart: options.flag('ignoreLeadingWhiteSpace', isWriting),
    trimsEnd: options.flag('ignoreTrailingWhiteSpace', isWriting),
    nullValue: options.get('nullValue') ?? '',
  };
}

/** The text without the white space that the dialect ignores, which is everything up to U+0020. */
export function trimField(text: string, { trimsStart, trimsEnd }: CsvDialect): string {
  let start = 0;
  let end = text.length;
  if (trimsStart) while (start < end && text.charCodeAt(start) <= 0x20) start++;
  if (trimsEnd) while (start < end && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}

/** The most fields in a record and characters in a field, which only the options limit. */
export function csvLimitsOf(options: FormatOptions): { readonly columns: number; readonly characters: number } {
  const [columns, characters] = ['maxColumns', 'maxCharsPerColumn']
    .map(name => options.integer(name, -1))
    .map(limit => (limit < 0 ? Number.POSITIVE_INFINITY : limit));
  return { columns, characters };
}
