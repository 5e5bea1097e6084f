import { rootContext } from '../../analyzer/context.js';
import { NeedsFiles } from '../../analyzer/query/files.js';
import { concatTables } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { perform } from '../../commands/index.js';
import { loadAllCommands } from '../../commands/load.js';
import { ParseError, SparkError } from '../../errors/index.js';
import { asLimitError } from '../../errors/limits.js';
import { parseStatement } from '../../sql/index.js';
import { type Piece, splitScript } from '../../sql/script.js';
import type { FrameNode } from '../../syntax/query.js';
import type { Parameters } from '../../syntax/sql.js';
import type { Statement } from '../../syntax/statement.js';
import { StructType } from '../../types/index.js';
import { Frame, frameOf, type SessionContext } from '../frame/frame.js';
import { type AsyncOptions, throwIfAborted } from './backend.js';

/** A bare path is read as the shell reads a file. With its format before it, it is read as Spark reads it. */
async function load(
  { node, columns }: NeedsFiles,
  context: SessionContext,
  { signal, onProgress }: AsyncOptions,
): Promise<FrameNode> {
  const [format, path] = node.name;
  const reader = context.session.read.options({
    signal,
    onProgress: progress => onProgress?.({ ...progress, rowsReturned: 0 }),
  });
  if (format) reader.format(format);
  else if (/\.(csv|tsv)(\.\w+)?$/i.test(path)) reader.options({ header: true, inferSchema: true });
  const schema = columns && new StructType(columns.map(({ name, dataType }) => ({ name, dataType, nullable: true })));
  if (schema && !/^delta$/i.test(format)) reader.schema(schema);
  try {
    return frameOf(await reader.options(node.options ?? {}).load(path)).node;
  } catch (error) {
    // A table that lists its columns may lie in a folder that is still to be made.
    if (!schema || !(error instanceof SparkError) || error.errorClass !== 'PATH_NOT_FOUND') throw error;
    return frameOf(context.session.createDataFrame([], schema)).node;
  }
}

/** Carries out a statement. It may read files, and frames that must be awaited. */
export async function performAsync(
  statement: Statement,
  context: SessionContext,
  control: AsyncOptions = {},
  parameters: Parameters = [],
): Promise<Frame> {
  loadAllCommands();
  for (const files = new Map<string, FrameNode>(); ; ) {
    throwIfAborted(control.signal);
    try {
      const work = perform(statement, { ...rootContext(context.state), parameters, files });
      let step = work.next();
      while (!step.done) {
        const batches: Table[] = [];
        const job = new Frame(context, { kind: 'source', plan: step.value }).job('sqlAsync');
        for await (const batch of context.backend.streamAsync(job, control)) batches.push(batch);
        step = work.next(concatTables(step.value.output, batches));
      }
      return new Frame(context, step.value);
    } catch (error) {
      if (!(error instanceof NeedsFiles) || files.has(error.key)) throw asLimitError(error);
      files.set(error.key, await load(error, context, control));
    }
  }
}

/** The error with its place in the script, where it had one in the statement or none. */
function placed(error: unknown, script: string, { start }: Piece, isOwnText: boolean, isAlone: boolean): unknown {
  if (!(error instanceof SparkError)) return error;
  const before = script.slice(0, start).split('\n');
  if (!(error instanceof ParseError && isOwnText)) {
    if (isAlone && before.length === 1) return Object.assign(error, { line: 1 });
    const note = `The statement is at line ${before.length} of the script.`;
    const stack = error.stack?.replace(error.message, () => `${error.message}\n${note}`);
    return Object.assign(error, { message: `${error.message}\n${note}`, stack, line: before.length });
  }
  const line = before.length + error.line - 1;
  const column = error.column + (error.line === 1 ? before.at(-1)!.length : 0);
  const message = error.message.slice(error.errorClass.length + 3);
  return new ParseError(
    error.errorClass,
    message.replace(/\(line \d+, column \d+\)/, `(line ${line}, column ${column})`),
    line,
    column,
  );
}

/** Runs a script's statements in order, and gives the last one's frame. */
export async function runScript(
  script: string,
  parameters: Parameters,
  context: SessionContext,
  control: AsyncOptions,
): Promise<Frame> {
  loadAllCommands();
  const pieces = splitScript(script);
  let [frame, used]: [Frame | undefined, number] = [undefined, 0];
  for (const piece of pieces) {
    let statement: Statement | undefined;
    try {
      statement = parseStatement(piece.text, context.state.settings);
      frame = await performAsync(
        statement,
        context,
        control,
        Array.isArray(parameters) ? parameters.slice(used) : parameters,
      );
      used += piece.markers;
      // A query in the middle is run for its errors, such as those of assert_true.
      if (piece !== pieces.at(-1)) for await (const _ of context.backend.streamAsync(frame.job('sqlAsync'), control));
    } catch (error) {
      throw placed(error, script, piece, !statement, pieces.length === 1);
    }
  }
  return frame ?? frameOf(context.session.emptyDataFrame);
}
