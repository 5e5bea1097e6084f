import { filter, project } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import { someExpr } from '../plan/expr-tree.js';
import type { Plan, Shared } from '../plan/plan.js';
import { expressionsOf, somePlan } from '../plan/plan-tree.js';
import { costs } from './costs.js';
import { isSmall } from './sizes.js';

type Mutable<Node> = { -readonly [Key in keyof Node]: Node[Key] };

export interface CommonTable {
  readonly written: Plan;
  /** With its joins in order, for the estimates of those who read it. */
  readonly restructured: Plan;
  readonly readings: { readonly node: Mutable<Shared>; readonly conditions: readonly Expr[] }[];
}

/**
 * The plans that a query computes once and reads in several places. Each is optimised last, when it is known which of
 * its columns and rows some reading needs.
 */
export class CommonTables {
  /** A table comes after those that it reads. */
  private readonly tables: CommonTable[] = [];
  private readonly byPlan = new Map<Plan, CommonTable>();

  constructor(private readonly restructure: (plan: Plan) => Plan) {}

  /** The node over its table's restructured plan. */
  open(node: Shared): Shared {
    if (node.store?.rows) return node;
    if (!this.byPlan.has(node.source)) {
      this.openInSubqueries(node.source);
      const table = { written: node.source, restructured: this.restructure(node.source), readings: [] };
      this.tables.push(table);
      this.byPlan.set(table.written, table).set(table.restructured, table);
    }
    return { ...node, source: this.byPlan.get(node.source)!.restructured };
  }

  /** Notes a reading whose columns are final. Its `source` is filled in by `close`. */
  read(given: Shared, conditions: readonly Expr[]): Shared {
    if (given.store?.rows) return given;
    const node = { ...this.open(given) };
    this.byPlan.get(node.source)!.readings.push({ node, conditions });
    return node;
  }

  close(finish: (plan: Plan) => Plan): void {
    for (let table = this.tables.pop(); table; table = this.tables.pop()) {
      const { written, restructured, readings } = table;
      if (readings.length === 0) continue;
      // Rows that are kept for later queries are kept whole.
      const isWhole = readings.some(({ node }) => node.store);
      const isRead = (place: number): boolean =>
        isWhole || readings.some(({ node }) => node.output.some(({ id }) => id === node.columns[place].id));
      const conditions = isWhole || isSmall(written) ? [] : costs.commonConditions(table);
      const rows = conditions.length ? this.restructure(filter(written, conditions)) : restructured;
      const places = written.output.flatMap((_, place) => (isRead(place) ? [place] : []));
      const source = finish(
        project(
          rows,
          [],
          places.map(place => written.output[place]),
        ),
      );
      for (const { node } of readings) [node.source, node.columns] = [source, places.map(place => node.columns[place])];
    }
  }

  /** Restructuring meets only the tables that a plan reads directly, and the others must come before it too. */
  private openInSubqueries(root: Plan): void {
    const visit = (plan: Plan): boolean => {
      if (plan.kind === 'shared') this.open(plan);
      for (const expr of expressionsOf(plan))
        someExpr(expr, part => part.kind === 'subquery' && somePlan(part.plan, visit));
      return false;
    };
    somePlan(root, visit);
  }
}
