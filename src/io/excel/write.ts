import { Zip, ZipDeflate } from 'fflate';
import { AnalysisError, SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import type { FormatOptions } from '../../values/record/options.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import { pacer } from '../batches.js';
import { cannotAppend, excerpt } from '../errors.js';
import type { Batches, FormatWriter, NamedRows } from '../format.js';
import { checkTypes } from '../output/checks.js';
import { type Input, joinBytes } from '../source/input.js';
import { Archive } from './archive.js';
import { Parts } from './parts.js';
import { areaOf, MAX_COLUMNS } from './places.js';
import { Sheet } from './sheet.js';
import { SheetWriter } from './sheet-writer.js';
import { tableOn } from './table.js';
import { type SheetEntry, type Workbook, workbookOf } from './workbook.js';

/** By the names of the parts, their content in steps. */
type Contents = Map<string, Iterable<string | Uint8Array>>;

const MAX_PART_BYTES = 2 ** 32 - 1;
/** A fixed time for the zip's entries, so that the same rows give the same bytes. */
const ENTRY_TIME = new Date(2000, 0, 1);

function* zipped(contents: Contents): Generator<Uint8Array> {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const [name, steps] of contents) {
    const entry = Object.assign(new ZipDeflate(name, { level: 2 }), { mtime: ENTRY_TIME });
    let size = 0;
    zip.add(entry);
    for (const step of steps) {
      const bytes = typeof step === 'string' ? encodeUtf8(step) : step;
      size += bytes.length;
      if (size > MAX_PART_BYTES)
        throw new SparkError('LIMIT_EXCEEDED.SHEET_SIZE', 'A sheet would pass 4 GB. Write CSV or Parquet.');
      if (bytes.length > 0) entry.push(bytes);
      yield joinBytes(chunks.splice(0));
    }
    entry.push(new Uint8Array(0), true);
  }
  zip.end();
  yield joinBytes(chunks);
}

function checkSheets(sheets: readonly Omit<NamedRows, 'batches'>[]): void {
  const isRefused = (type: T.DataType): boolean => T.isNested(type) || type === T.BINARY || type === T.VARIANT;
  for (const [index, { name, fields }] of sheets.entries()) {
    checkTypes('Excel', fields, isRefused, 'Turn it into text with to_json or base64, or write JSON or Parquet.');
    if (fields.length === 0 || fields.length > MAX_COLUMNS)
      throw new SparkError(
        'LIMIT_EXCEEDED.SHEET_SIZE',
        `A sheet has from 1 to ${MAX_COLUMNS} columns, and not ${fields.length}.`,
      );
    const repeats = sheets.slice(0, index).some(other => other.name.toLowerCase() === name.toLowerCase());
    if (!repeats && name.length <= 31 && !/^$|^'|'$|[\\/?*[\]:\p{Cc}]|^history$/iu.test(name)) continue;
    throw new AnalysisError(
      'INVALID_OPTIONS.VALUE',
      `'${name}' cannot name a sheet. Excel takes up to 31 characters, none of \\ / ? * [ ] :, and no name twice.`,
    );
  }
}

const textIn = (archive: Archive, part: string): string => [...archive.textsOf(part)].join('');

/** Gives the writer of rows that go below those of an old sheet, and the sheet's text before and after them. */
async function below(
  workbook: Workbook,
  entry: SheetEntry,
  { fields }: NamedRows,
  options: FormatOptions,
): Promise<[SheetWriter, string, string]> {
  const { archive } = workbook;
  const sheet = await Sheet.read(workbook, entry, areaOf('A1')!, pacer());
  const { header, left, rows } = tableOn(sheet, archive.file, options.quiet().with({ skipFooter: '0' }), undefined);
  const differs = options.flag('header', true) && header.some((name, index) => name !== fields[index]?.name.trim());
  if (
    sheet.rows.length > 0 &&
    (differs || header.length > fields.length || (options.flag('header', true) && header.length < fields.length))
  ) {
    throw cannotAppend(archive.file, `the columns of its sheet '${entry.name}' are ${excerpt(header.join(', '))}`);
  }
  const text = textIn(archive, entry.part)
    .replace(/<dimension\b[^>]*\/>/, '')
    .replace(/<sheetData\s*\/>/, '<sheetData></sheetData>');
  const end = text.lastIndexOf('</sheetData>');
  if (end < 0) throw cannotAppend(archive.file, `its sheet '${entry.name}' is written in an unusual way`);
  return [
    new SheetWriter(fields, options, Math.max(sheet.lastLine, rows.at(-1)?.line ?? 0), left),
    text.slice(0, end),
    text.slice(end),
  ];
}

function* between(before: string, writer: SheetWriter, after: string): Generator<string | Uint8Array> {
  const bytes = encodeUtf8(before);
  for (let at = 0; at < bytes.length; at += 2 ** 18) yield bytes.subarray(at, at + 2 ** 18);
  yield* writer.rows();
  yield after;
}

/** A workbook with these sheets. In an old one, rows go below those of a sheet with the same name. */
async function* workbookWith(
  sheets: readonly NamedRows[],
  options: FormatOptions,
  old?: Workbook,
): AsyncGenerator<Uint8Array> {
  const contents: Contents = new Map(old?.archive.names.map(name => [name, old.archive.chunksOf(name)]));
  let parts = new Parts();
  if (old) {
    const { archive, part, stylesPart } = old;
    if (!stylesPart) throw cannotAppend(archive.file, 'it has no styles');
    parts = new Parts(
      new Map(Parts.namesIn(part, stylesPart).map(name => [name, textIn(archive, name)])),
      part,
      stylesPart,
      archive.file,
    );
  }
  const added: Contents = new Map();
  for (const sheet of sheets) {
    const entry = old?.sheets.find(({ name }) => name.toLowerCase() === sheet.name.toLowerCase());
    const [writer, before, after] = entry
      ? await below(old!, entry, sheet, options)
      : [new SheetWriter(sheet.fields, options)];
    yield* writer.gather(sheet.name, sheet.batches);
    writer.style(parts, old?.is1904 ?? false);
    if (entry) added.set(entry.part, between(before!, writer, after!));
    else
      added.set(
        parts.addSheet(sheet.name, part => old?.archive.has(part) ?? false),
        writer.sheet(),
      );
  }
  for (const [name, text] of parts.texts) contents.set(name, [text]);
  yield* zipped(new Map([...contents, ...added]));
}

export const write: FormatWriter = ({ fields, options, fileName, isPart, sheets = [] }) => {
  if (fileName && !/\.xlsx$/i.test(fileName))
    throw new AnalysisError('INVALID_PATH', `A workbook is written as .xlsx, so ${fileName} must end in that.`);
  if (isPart && sheets.length > 0)
    throw new AnalysisError('INVALID_PATH', 'Several sheets need one file, whose name ends in .xlsx.');
  const given = options.get('sheet');
  checkSheets([{ name: given ?? 'Sheet1', fields }, ...sheets]);
  const all = (batches: Batches, name = 'Sheet1'): NamedRows[] => [{ name: given ?? name, fields, batches }, ...sheets];
  return {
    extension: '.xlsx',
    encode: batches => workbookWith(all(batches), options),
    async *append(old: Input, batches) {
      const workbook = await workbookOf(await Archive.open(old, options), pacer());
      yield* workbookWith(all(batches, workbook.sheets.find(({ isHidden }) => !isHidden)?.name), options, workbook);
    },
  };
};
