import { readerOf } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import * as T from '../../types/index.js';
import { textOf } from '../../values/cast/value-text.js';
import { csvDialectOf } from '../../values/csv/dialect.js';
import { csvJoinerOf } from '../../values/csv/write.js';
import { fieldWriterOf } from '../../values/record/field-text.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Value } from '../../values/value.js';
import { cannotAppend, excerpt } from '../errors.js';
import type { EncodeRequest, FormatWriter } from '../format.js';
import { checkTypes } from '../output/checks.js';
import { withExactTimes } from '../output/exact-times.js';
import { lineSeparatorOf, textEncoder } from '../output/lines.js';
import type { Input } from '../source/input.js';
import { CsvRows } from './rows.js';
import { sheetInteger, sheetText } from './spreadsheet.js';

/** A part file escapes quotes as Spark expects, and a single file as RFC 4180 does. Neither trims its values. */
function withDefaults({ options, fileName, isPart }: EncodeRequest): FormatOptions {
  return options.with({
    ignoreLeadingWhiteSpace: 'false',
    ignoreTrailingWhiteSpace: 'false',
    delimiter: /\.tsv(\.\w+)?$/i.test(fileName) ? '\t' : ',',
    header: `${options.flag('spreadsheet')}`,
    escape: isPart && !options.flag('spreadsheet') ? '\\' : (options.get('quote') ?? '"'),
  });
}

/** Gives a field its quotes. Spark's rule is widened to the fields that would mislead a reader's detection. */
function quoterOf(options: FormatOptions, separator: string): (text: string | null) => string {
  const { delimiter, quote } = csvDialectOf(options, true);
  const [usual, always] = [options, options.with({ quoteAll: 'true' })].map(csvJoinerOf);
  const special = `${delimiter[0]}${separator[0]}${quote}${options.character('comment', '')}`;
  const escaped = special.replace(/[\\\]^-]/g, '\\$&');
  const needsCare = new RegExp(String.raw`[${escaped};|\t\r\n]|^[\s#\0-\x1f]|[\s\0-\x1f]$|^$|^sep=`);
  const quotesAll = options.flag('quoteAll');
  const isTrimmed = options.flag('ignoreLeadingWhiteSpace') || options.flag('ignoreTrailingWhiteSpace');
  const careful = isTrimmed || !options.flag('escapeQuotes', true) ? usual : always;
  return text => {
    if (text !== null && !quotesAll && !needsCare.test(text)) return text;
    return (text ? careful : usual)([text]);
  };
}

function valueWriterOf(type: T.DataType, options: FormatOptions): (value: Value) => string {
  const write = withExactTimes(type, options, exact => fieldWriterOf(type, exact));
  if (!options.flag('spreadsheet')) return write;
  if (T.isIntegral(type) || (type.kind === 'decimal' && type.scale === 0)) return value => sheetInteger(write(value));
  if (T.isNumeric(type)) return write;
  // Excel reads a time only with a space before it and no zone after it.
  const hasPattern = options.get(type === T.TIMESTAMP ? 'timestampFormat' : 'timestampNTZFormat') !== undefined;
  const style = { timeZone: options.timeZone, nullText: '', special: () => undefined };
  const text = T.isTimestamp(type) && !hasPattern ? textOf(type, style) : write;
  return value => sheetText(text(value));
}

function extensionOf(options: FormatOptions): string {
  const extension = options.get('extension') ?? 'csv';
  if (!/^[a-z]{3}$/i.test(extension)) throw options.invalid('extension', 'three letters');
  return extension;
}

async function checkOld(old: Input, names: readonly string[], options: FormatOptions): Promise<void> {
  const rows = new CsvRows([old], options, undefined);
  await rows.batches().next();
  const found = rows.names ?? names;
  if (found.length !== names.length) {
    throw cannotAppend(old.name, `with this delimiter its rows have ${found.length} fields and not ${names.length}`);
  }
  if (options.flag('header') && found.some((name, index) => name !== names[index].trim())) {
    throw cannotAppend(old.name, `its header is ${excerpt(found.join(', '))}`);
  }
}

export const write: FormatWriter = request => {
  const [{ fields, isPart }, options] = [request, withDefaults(request)];
  const isRefused = (type: T.DataType): boolean => T.isNested(type) || type === T.BINARY || type === T.VARIANT;
  checkTypes('CSV', fields, isRefused, 'Turn it into text with to_json or base64, or write JSON or Parquet.');
  const isSheet = options.flag('spreadsheet');
  const separator = lineSeparatorOf(request, isSheet ? '\r\n' : '\n');
  const { delimiter, quote } = csvDialectOf(options, true);
  const quoted = quoterOf(options, separator);
  const nullText = quoted(null);
  const writers = fields.map(({ dataType }) => valueWriterOf(dataType, options));
  const names = fields.map(({ name }) => name);
  const header = names.map(name => quoted(isSheet ? sheetText(name) : name)).join(delimiter) + separator;
  // A row of nulls would be taken for a blank one, and left out.
  const blank = nullText === '' && (!isPart || fields.length === 1) ? delimiter.repeat(fields.length - 1) : undefined;
  const nullRow = fields.map(() => quote + quote).join(delimiter);

  function textOfRows({ length, vectors }: Table): string {
    const readers = vectors.map(readerOf);
    let text = '';
    for (let row = 0; row < length; row++) {
      let line = '';
      for (let column = 0; column < readers.length; column++) {
        const value = readers[column](row);
        line += (column > 0 ? delimiter : '') + (value === null ? nullText : quoted(writers[column](value)));
      }
      text += (line === blank ? nullRow : line) + separator;
    }
    return text;
  }

  return textEncoder(request, {
    extension: `.${extensionOf(options)}`,
    separator,
    head:
      (isSheet && /^utf/i.test(options.get('encoding') ?? 'utf') ? '\ufeff' : '') +
      (options.flag('header') ? header : ''),
    textOf: textOfRows,
    checkOld: old => checkOld(old, names, options),
  });
};
