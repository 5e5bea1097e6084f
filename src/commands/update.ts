import { type Context, scopeOver } from '../analyzer/context.js';
import { readerOf } from '../columns/index.js';
import { bindingOf, project } from '../plan/build.js';
import type { QueryNode } from '../syntax/query.js';
import type { Update } from '../syntax/statement.js';
import { assigned, chosen } from './assignments.js';
import { countsResult, type Work } from './result.js';
import { changeableTable, commit, overTable, rowTest } from './tables.js';
import { checkConstraints } from './values.js';

export function* update(command: Update, outside: Context): Work<QueryNode> {
  const [table, context] = changeableTable(command, outside);
  const rows = overTable(table, command.alias);
  const scope = scopeOver(rows, context);
  const hit = bindingOf('hit', rowTest(command.condition, scope));
  const values = assigned(command.assignments, table.columns, rows, scope);
  const computed = values.map((value, index) => {
    const old = rows.columns[index];
    return bindingOf(old.name, value === old ? old : chosen([hit.attribute, value, old]));
  });
  const output = [...computed, hit].map(({ attribute }) => attribute);
  const { length, vectors } = yield project(rows.plan, [hit, ...computed], output);
  const isHit = readerOf(vectors.at(-1)!);
  let affected = 0;
  for (let row = 0; row < length; row++) if (isHit(row)) affected++;
  const batches = [{ length, vectors: vectors.slice(0, -1) }];
  yield* checkConstraints(table, batches, context);
  commit(table, { batches }, context);
  return countsResult({ affected });
}
