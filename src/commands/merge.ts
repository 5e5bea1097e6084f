import type { StoredTable } from '../analyzer/catalog.js';
import { type Context, scopeOver } from '../analyzer/context.js';
import { checkClause } from '../analyzer/expression/clause.js';
import { constantScope } from '../analyzer/expression/constant.js';
import { resolve } from '../analyzer/expression/resolve.js';
import { findAmong, partsText } from '../analyzer/names/lookup.js';
import { sameName } from '../analyzer/names/same-name.js';
import { analyzeQuery } from '../analyzer/query/analyze-query.js';
import { joinCondition, joined } from '../analyzer/query/join.js';
import { tableScan } from '../analyzer/query/table.js';
import { type Relation, visiblePlan } from '../analyzer/relation.js';
import { callBuiltin } from '../builtins/registry.js';
import { concatTables, readerOf, takeRows } from '../columns/index.js';
import { AnalysisError, SparkError } from '../errors/index.js';
import { bindingOf, extend, literal, logical, newAttribute, project, scan } from '../plan/build.js';
import type { Attribute, Expr } from '../plan/expr.js';
import type { Plan } from '../plan/plan.js';
import type { QueryNode } from '../syntax/query.js';
import type { Assignment, Merge, MergeClause } from '../syntax/statement.js';
import { BOOLEAN, INT } from '../types/index.js';
import { assigned, chosen } from './assignments.js';
import { withNewColumns } from './columns.js';
import { countsResult, type Work } from './result.js';
import { changeableTable, commit, overTable, rowTest } from './tables.js';
import { checkConstraints, defaultOf, stored } from './values.js';

const OMITS_CONDITION = { both: 'MATCHED', source: 'NOT_MATCHED_BY_TARGET', target: 'NOT_MATCHED_BY_SOURCE' };

function checkClauses(clauses: readonly MergeClause[]): void {
  if (clauses.length === 0) throw new AnalysisError('MERGE_WITHOUT_WHEN', 'A merge needs at least one WHEN clause.');
  const early = clauses.find(
    (clause, index) => !clause.condition && clauses.findLastIndex(({ when }) => when === clause.when) > index,
  );
  if (!early) return;
  const kind = OMITS_CONDITION[early.when];
  throw new AnalysisError(
    `NON_LAST_${kind}_CLAUSE_OMIT_CONDITION`,
    `Only the last WHEN ${kind.replaceAll('_', ' ')} clause may have no condition.`,
  );
}

/** The table with the columns that the clauses set and it lacks, which take their types from the source. */
function evolved(table: StoredTable, { clauses }: Merge, source: Relation, context: Context): Work<StoredTable> {
  const isSet = ({ name }: Attribute): boolean =>
    clauses.some(
      ({ action }) =>
        action === 'all' ||
        (action !== 'delete' && action.some(([parts]) => sameName(parts.at(-1)!, name, context.settings))),
    );
  return withNewColumns(table, source.columns.filter(isSet), context);
}

/**
 * The join of the target and the source. Each row of it has the table's new values, the index of the first clause
 * that applies to it or -1, and the number of its target row.
 */
function mergedRows(command: Merge, table: StoredTable, source: Relation, evolves: boolean, context: Context): Plan {
  const { clauses } = command;
  const { settings } = context;
  const old = concatTables(tableScan(table).output, table.batches);
  const numbers = {
    layout: 'int32',
    data: Int32Array.from({ length: old.length }, (_, row) => row),
    nulls: null,
  } as const;
  const [number, present] = [newAttribute('row', INT, true), bindingOf('present', literal(true, BOOLEAN))];
  const { columns } = overTable(table, command.alias);
  const left = {
    plan: scan({ length: old.length, vectors: [...old.vectors, numbers] }, [...columns, number]),
    columns,
    hidden: [number],
  };
  const right = { ...source, plan: extend(visiblePlan(source), [present]), hidden: [present.attribute] };
  const on = joinCondition(command.on, left, right, context);
  checkClause('The condition of an ordinary join', on);
  const both = joined(clauses.some(({ when }) => when === 'source') ? 'full' : 'left', left, right, on);
  const [row, hasSource] = both.hidden!;
  const sides = {
    both,
    target: { ...both, columns: both.columns.slice(0, columns.length) },
    source: { ...both, columns: both.columns.slice(columns.length) },
  };
  const exists = (column: Expr, does: boolean): Expr => callBuiltin(does ? 'isnotnull' : 'isnull', [column], settings);
  const tests = clauses.flatMap(({ when, condition }, index) => [
    chosen([
      logical('and', [exists(row, when !== 'source'), exists(hasSource, when !== 'target')]),
      rowTest(condition, scopeOver(sides[when], context)),
      literal(false, BOOLEAN),
    ]),
    literal(index, INT),
  ]);
  const clause = bindingOf('clause', chosen([...tests, literal(-1, INT)]));
  const values = clauses.map(({ when, action }) => {
    if (action === 'delete') return sides.target.columns;
    const isGiven = (name: string): boolean => !evolves || !!findAmong(source.columns, [name], settings);
    const all = table.columns
      .filter(({ name }) => isGiven(name))
      .map(({ name }): Assignment => [[name], { kind: 'name', parts: [name] }]);
    const unset =
      when === 'source'
        ? table.columns.map(column => stored(resolve(defaultOf(column), constantScope(context)), column, context, true))
        : undefined;
    return assigned(
      action === 'all' ? all : action,
      table.columns,
      sides.target,
      scopeOver(sides[action === 'all' ? 'source' : when], context),
      unset,
    );
  });
  const computed = sides.target.columns.map((column, place) => {
    const applies = (index: number): Expr => callBuiltin('=', [clause.attribute, literal(index, INT)], settings);
    const branches = values.flatMap((each, index) => (each[place] === column ? [] : [applies(index), each[place]]));
    return bindingOf(column.name, chosen([...branches, column]));
  });
  return project(
    both.plan,
    [clause, ...computed],
    [...computed.map(({ attribute }) => attribute), clause.attribute, row],
  );
}

export function* merge(command: Merge, outside: Context): Work<QueryNode> {
  const { clauses } = command;
  checkClauses(clauses);
  const [old, context] = changeableTable(command, outside);
  const source = analyzeQuery(command.source, context);
  const evolves =
    command.evolves || /^true$/i.test(context.settings.get('spark.databricks.delta.schema.autoMerge.enabled') ?? '');
  const table = evolves ? yield* evolved(old, command, source, context) : old;
  const { length, vectors } = yield mergedRows(command, table, source, evolves, context);
  const [clauseAt, targetAt] = vectors.slice(-2).map(readerOf);
  // Delta refuses a second match for a row, even one that meets no clause, unless every match would delete it.
  const mayRepeat = clauses.every(
    ({ when, action, condition }) => when !== 'both' || (action === 'delete' && !condition),
  );
  const [UNSEEN, DELETED] = [-1, -2];
  const places = new Int32Array(tableScan(table).source.rows).fill(UNSEEN);
  const inserted: number[] = [];
  let [updated, deleted] = [0, 0];
  for (let row = 0; row < length; row++) {
    const [action, target] = [clauses[clauseAt(row) as number]?.action, targetAt(row) as number | null];
    if (target === null) {
      if (action) inserted.push(row);
    } else if (places[target] === UNSEEN) {
      places[target] = action === 'delete' ? DELETED : row;
      if (action === 'delete') deleted++;
      else if (action) updated++;
    } else if (!mayRepeat) {
      const message = `Several source rows match one row of ${partsText(table.name)}. Keep one source row for each key.`;
      throw new SparkError('DELTA_MULTIPLE_SOURCE_ROW_MATCHING_TARGET_ROW_IN_MERGE', message);
    }
  }
  const rows = { length, vectors: vectors.slice(0, -2) };
  const batches = [places.filter(row => row !== DELETED), Int32Array.from(inserted)].map(kept => takeRows(rows, kept));
  yield* checkConstraints(table, batches, context);
  commit(old, { columns: table.columns, batches }, context);
  return countsResult({ affected: updated + deleted + inserted.length, updated, deleted, inserted: inserted.length });
}
