import { AnalysisError, notImplemented } from '../../errors/index.js';
import type { NamedRows } from '../../io/format.js';
import { encode, type Output, save } from '../../io/save.js';
import { parseIdentifier } from '../../sql/index.js';
import type { Statement } from '../../syntax/statement.js';
import { FormatOptions } from '../../values/record/options.js';
import { FRAME, type Frame } from '../frame/frame.js';
import { type AsyncOptions, throwIfAborted, type WriteRequest } from '../session/backend.js';
import { performAsync } from '../session/script.js';

function sheetsIn(given: unknown, control: AsyncOptions): NamedRows[] {
  return (given instanceof Map ? [...given] : Object.entries(given ?? {})).map(([name, value]) => {
    const frame: Frame | undefined = value?.[FRAME];
    if (!frame)
      throw new AnalysisError('INVALID_OPTIONS.VALUE', 'The option sheets must have a frame under each name.');
    return {
      name: String(name),
      fields: frame.fields,
      batches: frame.context.backend.streamAsync(frame.job('write'), control),
    };
  });
}

function outputOf(frame: Frame, request: WriteRequest, control: AsyncOptions): Output {
  const { fields, settings } = frame;
  throwIfAborted(control.signal);
  return {
    fields,
    settings,
    format: request.format,
    options: FormatOptions.of(request.options, settings, request.onWarning),
    batches: frame.context.backend.streamAsync(frame.job('write'), control),
    sheets: sheetsIn(request.sheets, control),
    checkSignal: () => throwIfAborted(control.signal),
  };
}

/** A session's tables live in its memory. `saveAsTable` matches columns by name, and `insertInto` by position. */
function tableWrite({ node: query, context: { state } }: Frame, request: WriteRequest): Statement {
  const { action, mode, partitionBy, format } = request;
  if (request.path !== undefined) throw notImplemented('tables that are kept in files. Call save, and read the path');
  const target = { kind: 'table', name: parseIdentifier(request.table!) } as const;
  const options = FormatOptions.of(request.options, state.settings);
  const exists = (): boolean => !!state.catalog.get(state.catalog.newName(target.name, 'permanent'));
  const where = mode === 'overwrite' ? options.get('replaceWhere') : undefined;
  const isDynamic = mode === 'overwrite' && /^dynamic$/i.test(options.get('partitionOverwriteMode') ?? '');
  if (action !== 'insertInto' && !((mode === 'append' || where !== undefined || isDynamic) && exists())) {
    const ifExists = mode === 'overwrite' ? 'replace' : mode === 'ignore' ? mode : 'fail';
    return {
      kind: 'createTable',
      target,
      query,
      partitionBy,
      ifExists,
      format: format?.toLowerCase(),
      temporary: false,
    };
  }
  return {
    kind: 'insert',
    target,
    query,
    columns: action === 'insertInto' ? undefined : 'byName',
    overwrite: isDynamic ? 'partitions' : mode === 'overwrite',
    partition: [],
    replaces: where === undefined ? undefined : { kind: 'sql', text: where },
    evolves: options.flag('mergeSchema'),
  };
}

/** Carries out a write on this machine. */
export async function writeLocally(frame: Frame, request: WriteRequest, control: AsyncOptions): Promise<void> {
  const { action, path, mode, partitionBy } = request;
  throwIfAborted(control.signal);
  if (action !== 'save') {
    await performAsync(tableWrite(frame, request), frame.context, control);
    return;
  }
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
