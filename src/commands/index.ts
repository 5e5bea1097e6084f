import { type Context, rootContext } from '../analyzer/context.js';
import type { SessionState } from '../analyzer/session-state.js';
import { asLimitError } from '../errors/limits.js';
import { execute } from '../execution/index.js';
import { parseStatement } from '../sql/index.js';
import type { QueryNode } from '../syntax/query.js';
import type { Parameters } from '../syntax/sql.js';
import type { Statement } from '../syntax/statement.js';
import { cache } from './cache.js';
import { createTable } from './create-table.js';
import { createView } from './create-view.js';
import { describe } from './describe.js';
import { drop } from './drop.js';
import { explainQuery } from './explain.js';
import { insert } from './insert.js';
import { scriptCommands } from './on-request.js';
import { resultOf, type Work } from './result.js';
import { reset, set, setTimeZone } from './set.js';
import { showTables } from './show-tables.js';
import { truncate } from './truncate.js';

type Outcome = QueryNode | Work<unknown> | undefined;

function start(statement: Statement, context: Context): unknown {
  switch (statement.kind) {
    case 'createView':
      return createView(statement, context);
    case 'createTable':
      return createTable(statement, context);
    case 'createSchema':
      return scriptCommands().createSchema(statement, context);
    case 'createFunction':
      return scriptCommands().createFunction(statement, context);
    case 'declare':
      return scriptCommands().declare(statement, context);
    case 'drop':
      return drop(statement, context);
    case 'dropSchema':
      return scriptCommands().dropSchema(statement, context);
    case 'dropFunction':
      return scriptCommands().dropFunction(statement, context);
    case 'dropVariable':
      return scriptCommands().dropVariable(statement, context);
    case 'alter':
      return scriptCommands().alter(statement, context);
    case 'insert':
      return insert([statement], context);
    case 'multiInsert':
      return insert(statement.inserts, context);
    case 'update':
      return scriptCommands().update(statement, context);
    case 'delete':
      return scriptCommands().deleteRows(statement, context);
    case 'merge':
      return scriptCommands().merge(statement, context);
    case 'truncate':
      return truncate(statement, context);
    case 'set':
      return set(statement, context.state);
    case 'reset':
      return reset(statement.key, context.state);
    case 'setTimeZone':
      return setTimeZone(statement.zone, context);
    case 'setVariables':
      return scriptCommands().setVariables(statement, context);
    case 'use':
      return scriptCommands().use(statement, context);
    case 'cache':
      return cache(statement, context);
    case 'maintain':
      return scriptCommands().maintain(statement, context);
    case 'explain':
      return explainQuery(statement.query, statement.extended, context);
    case 'describe':
      return describe(statement, context);
    case 'describeSchema':
      return scriptCommands().describeSchema(statement.target, context);
    case 'describeFunction':
      return scriptCommands().describeFunction(statement.target, context);
    case 'show':
      return (/^(TABLES|VIEWS)$/.test(statement.what) ? showTables : scriptCommands().show)(statement, context);
    case 'execute': {
      const [inner, parameters] = scriptCommands().immediateStatement(statement, context);
      return start(inner, { ...context, parameters });
    }
    case 'query':
      return { kind: 'parameters', parameters: context.parameters ?? [], files: context.files, child: statement.query };
  }
}

/** Carries out a statement, and gives the query for its result. */
export function* perform(statement: Statement, context: Context): Work<QueryNode> {
  const started = start(statement, context) as Outcome;
  const result = started && Symbol.iterator in started ? yield* started : started;
  return (result as QueryNode | undefined) ?? resultOf([], []);
}

/** `perform`, with each plan run at once. */
export function performNow(statement: Statement, state: SessionState, parameters: Parameters = []): QueryNode {
  try {
    const work = perform(statement, { ...rootContext(state), parameters });
    let step = work.next();
    while (!step.done) step = work.next(execute(step.value, state.settings));
    return step.value;
  } catch (error) {
    throw asLimitError(error);
  }
}

/** Parses SQL, and gives the query for its result. A command takes effect here. */
export const runStatement = (text: string, parameters: Parameters, state: SessionState): QueryNode =>
  performNow(parseStatement(text, state.settings), state, parameters);
