import { analyze, fullName, type SessionState } from '../../analyzer/index.js';
import type { Relation as Analysis } from '../../analyzer/relation.js';
import { runStatement } from '../../commands/index.js';
import { resultOf } from '../../commands/result.js';
import { sqlCommand } from '../../connect/client/commands.js';
import type { Relation } from '../../connect/generated/protocol.js';
import { overFrames, tablesIn } from '../../connect/sql/tables.js';
import { sqlRelation, viewsIn } from '../../connect/sql/text.js';
import { isJavaScript, nodesIn } from '../../connect/translate/parts.js';
import { AnalysisError, notImplemented, SparkError } from '../../errors/index.js';
import { parseStatement } from '../../sql/index.js';
import type { FrameNode, QueryNode } from '../../syntax/query.js';
import type { Parameters } from '../../syntax/sql.js';
import type { CreateView, Statement } from '../../syntax/statement.js';
import { field } from '../../types/index.js';
import { Frame } from '../frame/frame.js';
import { askedFrame, type LeafField, type Link, leafFrame, tableFrame, viewFrame } from './leaves.js';

type TableFrames = (name: readonly string[]) => FrameNode | undefined;

const SETTING_KINDS = ['set', 'reset', 'setTimeZone'];
const LONGEST_LABEL = 60;

/** Spark knows more SQL than Flintframe does, so what fails here is left for the server to judge. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

function holdsJavaScript({ context: { state }, cluster }: Link, statement: Statement, parameters: Parameters): boolean {
  if (!('query' in statement) || !statement.query) return false;
  const nodes = [...nodesIn({ kind: 'parameters', parameters, child: statement.query }, state)];
  return nodes.some(node => (node.kind === 'frame' ? !cluster.canCompute(node) : isJavaScript(node, state)));
}

function analysedFields(query: QueryNode, parameters: Parameters, state: SessionState): LeafField[] {
  const { columns }: Analysis = analyze({ kind: 'parameters', parameters, child: query }, state);
  return columns.map(({ name, type, nullable, metadata, qualifier }) => ({
    ...field(name, type, nullable, metadata),
    qualifier,
  }));
}

function textFrame(link: Link, text: string, relation: Relation, fields: readonly LeafField[]): Frame {
  const line = text.trim().replace(/\s+/g, ' ');
  const label = `Sql (${line.length > LONGEST_LABEL ? `${line.slice(0, LONGEST_LABEL)}...` : line})`;
  return leafFrame(link, fields, { label, relation, views: viewsIn(text, link.context.state.catalog) });
}

const isTemporaryView = (statement?: Statement): statement is CreateView =>
  statement?.kind === 'createView' && statement.lifetime !== 'permanent';

/** Runs a statement that is read here: a query, or a temporary view of one, which is then kept as a frame. */
function runHere(link: Link, statement: Statement, parameters: Parameters, frameOf: TableFrames): Frame {
  const { context } = link;
  const frameFor = (query: QueryNode): Frame =>
    new Frame(context, overFrames(query, parameters, frameOf, context.state));
  if (statement.kind === 'query') return frameFor(statement.query);
  if (!isTemporaryView(statement) || statement.target.kind !== 'table') {
    throw notImplemented(
      'JavaScript in this command on a cluster; make a frame of its query, and use write or explain',
    );
  }
  const { query, columns, target, lifetime, ifExists } = statement;
  const { node } = columns ? frameFor(query).apply({ kind: 'toDF', shape: columns }) : frameFor(query);
  context.state.catalog.put(
    { kind: 'view', name: fullName(target.name, lifetime), query: node },
    ifExists === 'replace',
  );
  return new Frame(context, resultOf([], []));
}

/** Keeps the session's settings and views in step with what a command has done on the server. */
async function follow({ context, cluster }: Link, statement?: Statement, signal?: AbortSignal): Promise<void> {
  if (!statement || SETTING_KINDS.includes(statement.kind)) return cluster.mirror.adoptSettings(signal);
  if ((statement.kind !== 'drop' && !isTemporaryView(statement)) || statement.target.kind !== 'table') return;
  const { name } = statement.target;
  const view = context.state.catalog.get(statement.kind === 'drop' ? name : fullName(name, statement.lifetime));
  if (view) cluster.mirror.forget(view);
}

async function queryFrame(
  link: Link,
  text: string,
  root: Relation,
  known?: LeafField[],
  signal?: AbortSignal,
): Promise<Frame> {
  const { fields } = await link.cluster.schemaOf(root, signal);
  // The server's schema does not say which table each column may be named through.
  const qualified = fields.map((each, index) => ({ ...each, qualifier: known?.[index]?.qualifier }));
  return textFrame(link, text, root, qualified);
}

/** Runs SQL on the server. Only a statement that calls JavaScript is read here, over the server's tables. */
export async function sqlFrame(link: Link, text: string, parameters: Parameters, signal?: AbortSignal): Promise<Frame> {
  const { state } = link.context;
  const statement = attempt(() => parseStatement(text, state.settings));
  if (statement && 'query' in statement && holdsJavaScript(link, statement, parameters)) {
    const frames = new Map<string, FrameNode>();
    for (const name of tablesIn(statement.query!))
      frames.set(JSON.stringify(name), (await tableFrame(link, name, signal)).node);
    return runHere(link, statement, parameters, name => frames.get(JSON.stringify(name)));
  }
  const root = sqlRelation(text, parameters);
  if (statement?.kind === 'query') {
    return queryFrame(
      link,
      text,
      root,
      attempt(() => analysedFields(statement.query, parameters, state)),
      signal,
    );
  }
  if (statement?.kind === 'drop' && statement.target.kind === 'table' && viewFrame(link, statement.target.name)) {
    // The view may not have reached the server yet, where it takes the place of one that was made in SQL.
    await link.cluster.mirror.update(signal);
    return new Frame(link.context, runStatement(text, parameters, state));
  }
  const result = await link.cluster.run(sqlCommand(root), signal);
  if (result?.relType?.case !== 'localRelation') return queryFrame(link, text, root, undefined, signal);
  await follow(link, statement, signal);
  return askedFrame(link, 'CommandResult', result, signal);
}

/** SQL that cannot wait for the server, and so reads only the views that were made of frames. It still runs there. */
export function sqlFrameNow(link: Link, text: string, parameters: Parameters): Frame {
  const { state } = link.context;
  const statement = parseStatement(text, state.settings);
  const isOwnView =
    statement.kind === 'drop' && statement.target.kind === 'table' && viewFrame(link, statement.target.name);
  if (isOwnView || SETTING_KINDS.includes(statement.kind))
    return new Frame(link.context, runStatement(text, parameters, state));
  if (statement.kind !== 'query') throw mustBeAwaited('This command');
  const unknown = tablesIn(statement.query).find(name => !state.catalog.find(name));
  if (unknown) throw mustBeAwaited(`Reading ${unknown.join('.')}, which is not a view of a frame,`);
  if (holdsJavaScript(link, statement, parameters))
    return runHere(link, statement, parameters, name => viewFrame(link, name)?.node);
  return textFrame(link, text, sqlRelation(text, parameters), analysedFields(statement.query, parameters, state));
}

export function mustBeAwaited(what: string): AnalysisError {
  const advice = 'Use await cluster.sql(text) or await cluster.table(name), on the session that connect() gave.';
  return new AnalysisError('CONNECT.SYNCHRONOUS_ACTION', `${what} needs an answer from the server. ${advice}`);
}
