import { rootContext } from '../../analyzer/context.js';
import type { SessionState } from '../../analyzer/index.js';
import { parseStatement } from '../../sql/index.js';
import type { QueryNode } from '../../syntax/query.js';
import type { Parameters } from '../../syntax/sql.js';
import { describe, explainQuery, show } from './inspect.js';
import { resultOf } from './result.js';
import { reset, set, setTimeZone } from './settings.js';
import { createTable, insert, truncate } from './tables.js';
import { createView, drop } from './views.js';

/** Parses SQL, and gives the query for its result. A command takes effect here. */
export function runStatement(text: string, parameters: Parameters, state: SessionState): QueryNode {
  const statement = parseStatement(text, state.settings);
  if (statement.kind === 'query') return { kind: 'parameters', parameters, child: statement.query };
  const context = { ...rootContext(state), parameters };
  switch (statement.kind) {
    case 'set':
      return set(statement, state);
    case 'setTimeZone':
      return setTimeZone(statement.zone, context);
    case 'explain':
      return explainQuery(statement.query, statement.extended, context);
    case 'describe':
      return describe(statement.query, context);
    case 'show':
      return show(statement, context);
    case 'createView':
      createView(statement, context);
      break;
    case 'createTable':
      createTable(statement, context);
      break;
    case 'insert':
      insert(statement, context);
      break;
    case 'truncate':
      truncate(statement.target, context);
      break;
    case 'drop':
      drop(statement, context);
      break;
    case 'reset':
      reset(statement.key, state);
  }
  return resultOf([], []);
}
