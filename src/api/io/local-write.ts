import { fullName } from '../../analyzer/catalog.js';
import { rootContext } from '../../analyzer/context.js';
import { AnalysisError, notImplemented } from '../../errors/index.js';
import { encode, type Output, save } from '../../io/save.js';
import { parseIdentifier } from '../../sql/index.js';
import { FormatOptions } from '../../values/record/options.js';
import type { Frame } from '../frame/frame.js';
import { type AsyncOptions, throwIfAborted, type WriteRequest } from '../session/backend.js';
import { createTable, insert } from '../statement/tables.js';

function outputOf(frame: Frame, request: WriteRequest, control: AsyncOptions): Output {
  const { fields, settings } = frame;
  throwIfAborted(control.signal);
  return {
    fields,
    settings,
    format: request.format,
    options: FormatOptions.of(request.options, settings, request.onWarning),
    batches: frame.context.backend.streamAsync(frame.job('write'), control),
    checkSignal: () => throwIfAborted(control.signal),
  };
}

/** A session's tables live in its memory. `saveAsTable` matches columns by name, and `insertInto` by position. */
function writeTable({ node: query, context: { state } }: Frame, request: WriteRequest): void {
  const { action, mode, partitionBy } = request;
  if (request.path !== undefined) throw notImplemented('tables that are kept in files. Call save, and read the path');
  const target = { kind: 'table', name: parseIdentifier(request.table!) } as const;
  const context = rootContext(state);
  if (action === 'insertInto' || (mode === 'append' && state.catalog.get(fullName(target.name, 'permanent')))) {
    const columns = action === 'insertInto' ? undefined : 'byName';
    insert({ kind: 'insert', target, query, columns, overwrite: mode === 'overwrite', partition: [] }, context);
  } else {
    const ifExists = mode === 'overwrite' ? 'replace' : mode === 'ignore' ? mode : 'fail';
    createTable({ kind: 'createTable', target, query, partitionBy, ifExists, temporary: false }, context);
  }
}

/** Carries out a write on this machine. */
export async function writeLocally(frame: Frame, request: WriteRequest, control: AsyncOptions): Promise<void> {
  const { action, path, mode, partitionBy } = request;
  throwIfAborted(control.signal);
  if (action !== 'save') return writeTable(frame, request);
  if (request.buckets || request.sortBy.length > 0)
    throw notImplemented('bucketBy and sortBy in files. As in Spark, they need saveAsTable');
  if (path === undefined) throw new AnalysisError('INVALID_PATH', 'Give the path to write to, or call toBytes().');
  return save(outputOf(frame, request, control), { path, mode, partitionBy });
}

/** The content of one file. */
export async function encodeLocally(
  frame: Frame,
  request: WriteRequest,
  control: AsyncOptions,
): Promise<AsyncIterable<Uint8Array>> {
  if (request.partitionBy.length > 0)
    throw new AnalysisError('INVALID_PATH', 'partitionBy needs a path to make folders in.');
  return encode(outputOf(frame, request, control));
}

export { allBytes } from '../../io/source/input.js';
