import { newAttribute } from '../../plan/build.js';
import type { Expr, Over, SortKey } from '../../plan/expr.js';
import { mapChildren, sameExpr } from '../../plan/expr-tree.js';
import type { Plan, Window, WindowColumn } from '../../plan/plan.js';

interface Group extends Pick<Window, 'partitionBy' | 'orderBy'> {
  /** How many windows must be computed before this one, since it reads their results. */
  readonly level: number;
  readonly columns: WindowColumn[];
}

const sameList = <Item>(a: readonly Item[], b: readonly Item[], same: (x: Item, y: Item) => boolean): boolean =>
  a.length === b.length && a.every((item, i) => same(item, b[i]));

const sameKey = (a: SortKey, b: SortKey): boolean =>
  a.descending === b.descending && a.nullsFirst === b.nullsFirst && sameExpr(a.expr, b.expr);

/** Takes the window expressions out of others, and computes those with one partitioning and order together. */
export class WindowPlanner {
  private readonly groups: Group[] = [];
  private level = 0;

  /** The expression with a column in place of each window expression. */
  extract(expr: Expr): Expr {
    const levelOutside = this.level;
    this.level = 0;
    const inner = mapChildren(expr, child => this.extract(child));
    const result = inner.kind === 'over' ? this.add(inner, this.level++) : inner;
    this.level = Math.max(this.level, levelOutside);
    return result;
  }

  addTo(input: Plan): Plan {
    let child = input;
    for (const { partitionBy, orderBy, columns } of this.groups.toSorted((a, b) => a.level - b.level)) {
      const output = [...child.output, ...columns.map(column => column.attribute)];
      child = { kind: 'window', child, partitionBy, orderBy, columns, output };
    }
    return child;
  }

  private add({ call, partitionBy, orderBy, frame, type, nullable }: Over, level: number): Expr {
    let group = this.groups.find(
      known =>
        known.level === level &&
        sameList(known.partitionBy, partitionBy, sameExpr) &&
        sameList(known.orderBy, orderBy, sameKey),
    );
    if (!group) {
      group = { partitionBy, orderBy, level, columns: [] };
      this.groups.push(group);
    }
    const attribute = newAttribute(call.name, type, nullable);
    group.columns.push({ attribute, expr: call, frame });
    return attribute;
  }
}
