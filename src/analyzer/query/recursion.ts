import { type Batches, isTable, type Table } from '../../columns/table.js';
import { AnalysisError, notImplemented, SparkError } from '../../errors/index.js';
import { newAttribute, scanOf } from '../../plan/build.js';
import type { Attribute } from '../../plan/expr.js';
import { MemorySource } from '../../plan/memory-source.js';
import type { Plan } from '../../plan/plan.js';
import { rewritePlan } from '../../plan/plan-tree.js';
import type { Source } from '../../plan/source.js';
import type { AliasQueryNode } from '../../syntax/query.js';
import type { CteNode } from '../../syntax/sql.js';
import { sameType } from '../../types/index.js';
import type { Context } from '../context.js';
import { nameKey } from '../names/same-name.js';
import { qualified, type Relation, relationOf } from '../relation.js';
import { outerReferencesOf } from '../subquery/outer.js';
import { analyzeQuery } from './analyze-query.js';
import { sharedReading } from './frame.js';
import { checkComparableRows } from './rows.js';
import { castTo, commonTypes } from './set-operation.js';

const [LEVELS_KEY, ROWS_KEY] = ['spark.sql.cteRecursionLevelLimit', 'spark.sql.cteRecursionRowLimit'] as const;
/** A decimal gains a digit with each addition, until it has 38. */
const MAX_WIDENINGS = 40;

/** A CTE that reads itself. Its first part runs once, and its second on each level's rows until it gives none. */
export function recursiveReader({ name, query, uses, recursion }: CteNode, context: Context): () => Relation {
  const { settings, state } = context;
  const { child: union, ...alias } = query as AliasQueryNode;
  const misplaced = (): never => {
    throw new AnalysisError(
      'INVALID_RECURSIVE_REFERENCE.PLACE',
      `${name} must be a UNION whose last part alone reads ${name}, once, and not in an expression's subquery.`,
    );
  };
  if (union.kind !== 'setOperation' || union.operation !== 'union') return misplaced();
  const reading = (read: () => Relation): Context => ({
    ...context,
    ctes: context.ctes.set(nameKey(name, settings), read),
  });
  const anchor = analyzeQuery({ ...alias, child: union.left }, reading(misplaced));
  const lastLevel = new MemorySource([]);
  let types = anchor.columns.map(({ type }) => type);
  const columns = (): Attribute[] => anchor.columns.map((column, i) => newAttribute(column.name, types[i], true));
  const over = (source: Source): Relation => qualified(relationOf(scanOf(source, columns())), [name]);
  let step: Relation;
  // The columns widen until they hold what the step makes of them, so that no value is cut to the first part's type.
  for (let tries = 0; ; tries++) {
    let reads = 0;
    step = analyzeQuery(
      union.right,
      reading(() => (reads++ > 0 ? misplaced() : over(lastLevel))),
    );
    const wider = commonTypes('UNION', columns(), step.columns, settings);
    if (wider.every((type, i) => sameType(type, types[i], true)) || tries === MAX_WIDENINGS) break;
    types = wider;
  }
  const [first, next] = [castTo(anchor, types, settings), castTo(step, types, settings)];
  const after = (batches: readonly Table[]): Plan =>
    rewritePlan(next, plan =>
      plan.kind === 'scan' && plan.source === lastLevel ? { ...plan, source: new MemorySource(batches) } : plan,
    );
  if (after([]) === next) misplaced();
  if (outerReferencesOf(next, outerReferencesOf(first)).length > 0) {
    throw notImplemented("a recursive CTE that reads an outer query's columns");
  }
  const { all } = union;
  if (!all) checkComparableRows(anchor.columns);

  const maxLevels = recursion?.maxLevels ?? settings.count(LEVELS_KEY);
  function* levels(): Batches {
    const seen: Table[] = [];
    for (let [plan, level, rows] = [first, 0, 0]; ; level++) {
      const start = seen.length;
      const fresh: Plan = all
        ? plan
        : {
            kind: 'except',
            all: false,
            left: plan,
            right: scanOf(new MemorySource(seen.slice()), columns()),
            output: columns(),
          };
      for (const batch of state.stream(fresh, settings)) {
        if (isTable(batch) && batch.length > 0) {
          rows += batch.length;
          if (level >= maxLevels) throw exceeded('LEVEL', `${name} goes deeper than ${maxLevels} levels`, LEVELS_KEY);
          if (rows > settings.count(ROWS_KEY))
            throw exceeded('ROW', `${name} has more than ${settings.count(ROWS_KEY)} rows`, ROWS_KEY);
          seen.push(batch);
        }
        yield batch;
      }
      if (seen.length === start) return;
      plan = after(seen.slice(start));
    }
  }
  const whole = (): Relation =>
    over({
      label: `recursion ${name}`,
      rows: 1000,
      splits: () => [{}],
      *read(_, request) {
        for (const batch of levels()) {
          yield isTable(batch) ? { length: batch.length, vectors: request.columns.map(i => batch.vectors[i]) } : batch;
        }
      },
    });
  const shared = whole();
  return uses > 1 ? () => sharedReading(shared, shared.plan) : whole;
}

function exceeded(what: string, fault: string, key: string): Error {
  return new SparkError(`RECURSION_${what}_LIMIT_EXCEEDED`, `${fault}. End it with a condition, or raise ${key}.`);
}
