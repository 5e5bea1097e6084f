import { AnalysisError, notImplemented } from '../errors/index.js';
import type { FormatReader, FormatWriter } from './format.js';

/** A file format, whose code is loaded when it is first used. */
export interface Format {
  readonly name: string;
  /** How the name of a single file ends. */
  readonly extensions: readonly string[];
  reader(): Promise<{ read: FormatReader }>;
  writer(): Promise<{ write: FormatWriter }>;
}

const FORMATS: readonly Format[] = [
  {
    name: 'csv',
    extensions: ['csv', 'tsv'],
    reader: () => import('./csv/read.js'),
    writer: () => import('./csv/write.js'),
  },
  {
    name: 'json',
    extensions: ['json', 'jsonl', 'ndjson', 'geojson', 'topojson'],
    reader: () => import('./json/read.js'),
    writer: () => import('./json/write.js'),
  },
  {
    name: 'parquet',
    extensions: ['parquet', 'parq', 'pq'],
    reader: () => import('./parquet/read.js'),
    writer: () => import('./parquet/write.js'),
  },
  {
    name: 'arrow',
    extensions: ['arrow', 'arrows', 'feather', 'ipc'],
    reader: () => import('./arrow/read.js'),
    writer: () => import('./arrow/write.js'),
  },
  {
    name: 'text',
    extensions: ['txt', 'text'],
    reader: () => import('./text/read.js'),
    writer: () => import('./text/write.js'),
  },
  {
    name: 'excel',
    extensions: ['xlsx', 'xlsm', 'xls', 'xlsb'],
    reader: () => import('./excel/read.js'),
    writer: () => import('./excel/write.js'),
  },
];

export function formatNamed(name: string): Format {
  const format = FORMATS.find(each => each.name === name.toLowerCase().replace(/^xlsx$/, 'excel'));
  if (format) return format;
  // A Delta table is no kind of file, so a load turns to it before it comes here.
  if (name.toLowerCase() === 'delta') throw notImplemented('writing Delta tables. Write Parquet to another path');
  const known = [...FORMATS.map(each => each.name), 'delta'].join(', ');
  throw new AnalysisError('DATA_SOURCE_NOT_FOUND', `There is no format '${name}'. The formats are: ${known}.`);
}

/** The format that a file's name shows, behind any extension of a compressor. */
export function formatOfPath(path: string): Format | undefined {
  const extension = /\.(\w+?)(?:\.(?:gz|zst|snappy|deflate))?$/i.exec(path)?.[1].toLowerCase();
  return FORMATS.find(({ extensions }) => extensions.includes(extension ?? ''));
}
