import { AnalysisError } from '../errors/index.js';
import type { FormatReader } from './format.js';

/** A file format, whose code is loaded when it is first used. */
export interface Format {
  readonly name: string;
  /** How the name of a single file ends. */
  readonly extensions: readonly string[];
  reader(): Promise<{ read: FormatReader }>;
}

const FORMATS: readonly Format[] = [
  { name: 'csv', extensions: ['csv', 'tsv'], reader: () => import('./csv/read.js') },
  { name: 'json', extensions: ['json', 'jsonl', 'ndjson'], reader: () => import('./json/read.js') },
  { name: 'text', extensions: ['txt', 'text'], reader: () => import('./text/read.js') },
];

export function formatNamed(name: string): Format {
  const format = FORMATS.find(each => each.name === name.toLowerCase());
  if (format) return format;
  const known = FORMATS.map(each => each.name).join(', ');
  throw new AnalysisError('DATA_SOURCE_NOT_FOUND', `There is no format '${name}'. The formats are: ${known}.`);
}

/** The format that a file's name shows, behind any extension of a compressor. */
export function formatOfPath(path: string): Format | undefined {
  const extension = /\.(\w+?)(?:\.(?:gz|zst|snappy|deflate))?$/i.exec(path)?.[1].toLowerCase();
  return FORMATS.find(({ extensions }) => extensions.includes(extension ?? ''));
}
