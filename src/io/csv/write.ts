import * as T from '../../types/index.js';
import { csvDialectOf } from '../../values/csv/dialect.js';
import type { FormatOptions } from '../../values/record/options.js';
import { cannotAppend, excerpt } from '../errors.js';
import type { EncodeRequest, FormatWriter } from '../format.js';
import { checkTypes } from '../output/checks.js';
import { lineSeparatorOf, textEncoder } from '../output/lines.js';
import type { Input } from '../source/input.js';
import { valueWriterOf } from './encode.js';
import { Quoter } from './quoting.js';
import { CsvRows } from './rows.js';
import { sheetText } from './spreadsheet.js';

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

function extensionOf(options: FormatOptions): string {
  const extension = options.get('extension') ?? 'csv';
  if (!/^[a-z]{3}$/i.test(extension)) throw options.invalid('extension', 'three letters');
  return extension;
}

async function checkOld(old: Input, names: readonly string[], options: FormatOptions): Promise<void> {
  const rows = new CsvRows([old], options.quiet().with({ skipFooter: '0' }), undefined);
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
  const [{ fields }, options] = [request, withDefaults(request)];
  const isRefused = (type: T.DataType): boolean => T.isNested(type) || type === T.BINARY || type === T.VARIANT;
  checkTypes('CSV', fields, isRefused, 'Turn it into text with to_json or base64, or write JSON or Parquet.');
  const isSheet = options.flag('spreadsheet');
  const separator = lineSeparatorOf(request, isSheet ? '\r\n' : '\n');
  const [{ delimiter }, quoter] = [csvDialectOf(options, true), new Quoter(options, separator)];
  // A bad pattern fails here, before anything is computed.
  for (const { dataType } of fields) valueWriterOf(dataType, options);
  const names = fields.map(({ name }) => name);
  const header = names.map(name => quoter.quoted(isSheet ? sheetText(name) : name)).join(delimiter) + separator;
  return textEncoder(request, {
    format: 'csv',
    options,
    extension: `.${extensionOf(options)}`,
    separator,
    head:
      (isSheet && /^utf/i.test(options.get('encoding') ?? 'utf') ? '\ufeff' : '') +
      (options.flag('header') ? header : ''),
    checkOld: old => checkOld(old, names, options),
  });
};
