import { nameNode } from '../api/column/arguments.js';
import type { DataFrame } from '../api/frame/data-frame.js';
import { FRAME, type Frame } from '../api/frame/frame.js';
import { layoutOf, previewOf, showText } from '../api/frame/show.js';
import type { AsyncOptions } from '../api/session/backend.js';
import type { Table } from '../columns/table.js';
import { formatOfPath } from '../io/formats.js';
import { encode } from '../io/save.js';
import { callNode } from '../sql/nodes.js';
import { isNested, type StructField } from '../types/index.js';
import { FormatOptions } from '../values/record/options.js';
import type { Arguments, Options } from './arguments.js';
import { inputRowsOf } from './input-size.js';
import { clearProgress, harmless, print, printWarning, progressOf } from './terminal.js';

/** How results are printed. */
export interface Style {
  readonly format: string;
  /** The most rows of a table. The other formats have them all. */
  readonly rows: number;
  readonly options: Options;
  /** Whether each statement's time is printed, on standard error. */
  readonly isTimed: boolean;
}

const batchesOf = (frame: Frame, control: AsyncOptions): AsyncIterable<Table> =>
  frame.context.backend.streamAsync(frame.job('the shell'), control);

function textFunctionOf({ dataType }: StructField): string | undefined {
  return isNested(dataType) || dataType.kind === 'variant'
    ? 'to_json'
    : dataType.kind === 'binary'
      ? 'base64'
      : undefined;
}

/** CSV and Excel have no nested or binary values, so the shell gives them as JSON and as Base64. */
function fitForCsv(frame: Frame): Frame {
  const functions = frame.fields.map(textFunctionOf);
  if (!functions.some(Boolean)) return frame;
  const items = functions.map((name, place) => (name ? callNode(name, nameNode(`c${place}`)) : nameNode(`c${place}`)));
  return frame
    .apply({ kind: 'toDF', shape: functions.map((_, place) => `c${place}`) })
    .select(items)
    .apply({ kind: 'toDF', shape: frame.fields.map(({ name }) => name) });
}

async function printTable(frame: Frame, rows: number, control: AsyncOptions): Promise<void> {
  const layout = layoutOf([rows, false]);
  const batches: Table[] = [];
  for await (const batch of batchesOf(previewOf(frame, layout), control)) batches.push(batch);
  const text = showText(frame, batches, layout).replace(/ rows?$/, '$&\n');
  await print(process.stdout.isTTY ? harmless(text) : text);
}

export async function printResult(
  result: DataFrame,
  { format, rows, options }: Style,
  signal?: AbortSignal,
): Promise<void> {
  const control = { signal, onProgress: progressOf('Running', inputRowsOf(result[FRAME].node.analyzed.plan)) };
  if (format === 'table') return printTable(result[FRAME], rows, control).finally(clearProgress);
  const frame = format === 'csv' ? fitForCsv(result[FRAME]) : result[FRAME];
  const { fields, settings } = frame;
  const defaults = { header: 'true', ignoreNullFields: 'false', multiLine: `${format === 'json'}` };
  const chunks = await encode({
    fields,
    settings,
    format: format === 'csv' ? format : 'json',
    options: FormatOptions.of(Object.entries({ ...defaults, ...options }), settings),
    batches: batchesOf(frame, control),
    checkSignal() {},
  });
  for await (const chunk of chunks) await print(chunk);
  clearProgress();
}

export async function saveResult(result: DataFrame, path: string, args: Arguments, signal: AbortSignal): Promise<void> {
  const format = args.format === 'jsonl' ? 'json' : (args.format ?? formatOfPath(path)?.name);
  const frame = /^(csv|excel|xlsx)$/.test(format ?? '') ? fitForCsv(result[FRAME]).wrap<DataFrame>() : result;
  await frame.write
    .options({ format, header: true, partitionBy: args.partitionBy })
    .save(path, {
      ...args.writeOptions,
      signal,
      onWarning: printWarning,
      onProgress: progressOf(path, inputRowsOf(result[FRAME].node.analyzed.plan)),
    })
    .finally(clearProgress);
}
