import { bindingOf, project } from '../plan/build.js';
import type { Attribute, Expr } from '../plan/expr.js';
import type { Binding, Plan } from '../plan/plan.js';
import type { Analyzed } from '../syntax/query.js';
import { type Lineage, renamedLineage } from './names/lineage.js';
import type { Grouping } from './select/grouping.js';

/** A column as names find it. */
export interface Column extends Attribute {
  /** The table or alias that it may be named through, with the catalog and schema of a table. */
  readonly qualifier?: readonly string[];
}

/** An analysed query, with what the queries built on it need to resolve their names. */
export interface Relation extends Analyzed {
  readonly columns: readonly Column[];
  /** The keys that a USING join merged away. They follow `columns` in the plan's output, and need a qualifier. */
  readonly hidden?: readonly Column[];
  /** The input of the last projection, whose columns a filter or a sort may still read. */
  readonly below?: Relation;
  /** The aggregation that made these rows, to which a filter or a sort may add aggregates. */
  readonly grouping?: Grouping;
  /** Spark adds none once a window, a generator or an aggregate of HAVING's own lies in between. */
  readonly sealed?: boolean;
  readonly lineage?: Lineage;
}

export const relationOf = (plan: Plan): Relation => ({ plan, columns: plan.output });

export const withHidden = ({ columns, hidden }: Pick<Relation, 'columns' | 'hidden'>): readonly Column[] =>
  hidden?.length ? [...columns, ...hidden] : columns;

/** The plan with no column but these. */
export function narrowed(plan: Plan, output: readonly Attribute[]): Plan {
  const same = plan.output.length === output.length && plan.output.every((column, i) => column === output[i]);
  return same ? plan : project(plan, [], output);
}

/** A relation's plan without its hidden columns. */
export const visiblePlan = ({ plan, columns }: Relation): Plan => narrowed(plan, columns);

/** A relation with other columns made from those of `input`. */
export function reshaped(input: Relation, computed: readonly Binding[], columns: readonly Column[]): Relation {
  const { hidden, lineage } = input;
  return {
    plan: project(input.plan, computed, withHidden({ columns, hidden })),
    columns,
    hidden,
    below: input,
    lineage,
  };
}

/** Gives each column a new id, and the value and name that `change` makes of it. */
export function recomputed(input: Relation, change: (column: Column, index: number) => [string, Expr]): Relation {
  const computed = input.columns.map((column, index) => bindingOf(...change(column, index)));
  const columns = computed.map(({ attribute }) => attribute);
  const lineage = renamedLineage(input.lineage, input.columns, columns);
  return { plan: project(input.plan, computed, columns), columns, lineage };
}

/** The same relation under ids that no other has, so that it can meet itself in a join or a subquery. */
export function withFreshIds(input: Relation): Relation {
  const old = withHidden(input);
  const bindings = new Map(old.map(column => [column.id, bindingOf(column.name, column)]));
  const fresh = old.map(column => ({ ...column, id: bindings.get(column.id)!.attribute.id }));
  return {
    plan: project(input.plan, [...bindings.values()], fresh),
    columns: fresh.slice(0, input.columns.length),
    hidden: fresh.slice(input.columns.length),
    lineage: renamedLineage(input.lineage, old, fresh),
  };
}

/** The relation as a table of that name: nothing inside it can be reached but its columns. */
export function qualified(input: Relation, qualifier: readonly string[]): Relation {
  const columns = input.columns.map(column => ({ ...column, qualifier }));
  return { plan: visiblePlan(input), columns, lineage: input.lineage };
}

export const asNullableColumn = (column: Column): Column => (column.nullable ? column : { ...column, nullable: true });
