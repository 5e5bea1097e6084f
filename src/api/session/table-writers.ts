import { notImplemented } from '../../errors/index.js';
import { parseIdentifier, parseName } from '../../sql/index.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { TableNode } from '../../syntax/query.js';
import type { Create, Insert, MergeClause, Statement } from '../../syntax/statement.js';
import { type ColumnOrLiteral, checkedText, columnNodeOf, listed, type Several } from '../column/arguments.js';
import { literalOf } from '../column/literal.js';
import type { Frame } from '../frame/frame.js';
import type { Described } from '../typing/recipe.js';
import { mapEntries } from '../values/shapes.js';

/** A `Column`, or a condition in SQL. */
export type Condition = Described | string;

/** The new value of each column that is named. A string is a value, and never a column's name. */
export type Assignments = Readonly<Record<string, ColumnOrLiteral>> | ReadonlyMap<string, ColumnOrLiteral>;

const tableNamed = (name: string): TableNode => ({
  kind: 'table',
  name: parseIdentifier(checkedText(name, "A table's name")),
});

const conditionOf = (given: Condition): ExprNode =>
  typeof given === 'string' ? { kind: 'sql', text: given } : columnNodeOf(given);

async function run(statement: Statement, { context }: Frame): Promise<void> {
  if (context.backend.isRemote)
    throw notImplemented('writeTo and mergeInto on a cluster. Make a view, and await cluster.sql');
  await (await import('./script.js')).performAsync(statement, context);
}

/** Writes a frame to one of the session's tables, matching columns by name. `df.writeTo(name)` makes one. */
export class DataFrameWriterV2 {
  readonly #frame: Frame;
  readonly #target: TableNode;
  readonly #properties = new Map<string, string>();
  #format?: string;
  #partitionBy: string[] = [];
  #evolves = false;

  constructor(frame: Frame, table: string) {
    this.#frame = frame;
    this.#target = tableNamed(table);
  }

  /** Names a new table's format, as USING does. The table is in memory all the same. */
  using(format: string): this {
    this.#format = format.toLowerCase();
    return this;
  }

  /** With `mergeSchema`, the table gains the columns that it lacks. Options for files have no use in memory. */
  option(name: string, value: string | number | boolean): this {
    if (/^(path|replaceWhere)$/i.test(name)) throw notImplemented(`the option ${name} in writeTo`);
    if (/^mergeSchema$/i.test(name)) this.#evolves = /^true$/i.test(`${value}`);
    return this;
  }

  /** Sets several options. */
  options(options: Readonly<Record<string, string | number | boolean>>): this {
    for (const [name, value] of Object.entries(options)) this.option(name, value);
    return this;
  }

  /** Gives a new table a property. */
  tableProperty(name: string, value: string): this {
    this.#properties.set(name, value);
    return this;
  }

  /** Names a new table's partition columns, by which `overwritePartitions` goes. */
  partitionedBy(...columns: Several<Described | string>): this {
    this.#partitionBy = listed<unknown>(columns)
      .map(columnNodeOf)
      .flatMap(node => (node.kind === 'name' ? [node.parts.join('.')] : []));
    return this;
  }

  /** Accepted so that Spark code runs. A table in memory has no files to lay out. */
  clusterBy(..._columns: Several<string>): this {
    return this;
  }

  #create(ifExists: Create['ifExists'], mustExist = false): Promise<void> {
    const table = {
      target: this.#target,
      format: this.#format,
      properties: this.#properties,
      partitionBy: this.#partitionBy,
    };
    return run(
      { kind: 'createTable', ...table, ifExists, mustExist, temporary: false, query: this.#frame.node },
      this.#frame,
    );
  }

  #insert(overwrite: Insert['overwrite'], replaces?: ExprNode): Promise<void> {
    const rows = { query: this.#frame.node, columns: 'byName', evolves: this.#evolves } as const;
    return run({ kind: 'insert', target: this.#target, ...rows, overwrite, replaces, partition: [] }, this.#frame);
  }

  /** Makes the table, which must not exist. */
  create(): Promise<void> {
    return this.#create('fail');
  }

  /** Replaces the table, which must exist. */
  replace(): Promise<void> {
    return this.#create('replace', true);
  }

  /** Makes the table, in place of any that has its name. */
  createOrReplace(): Promise<void> {
    return this.#create('replace');
  }

  /** Adds the rows to the table. */
  append(): Promise<void> {
    return this.#insert(false);
  }

  /** Puts the rows in place of those that meet a condition. They must all meet it too. */
  overwrite(condition: Condition): Promise<void> {
    return this.#insert(true, conditionOf(condition));
  }

  /** Replaces each partition for which the frame has a row. */
  overwritePartitions(): Promise<void> {
    return this.#insert('partitions');
  }
}

/** What to do with a row of the table that has no match. */
export interface WhenNotMatchedBySource {
  /** Sets some of its columns. */
  update(assignments: Assignments): MergeIntoWriter;
  /** Removes it. */
  delete(): MergeIntoWriter;
}

/** What to do with a row of the table that has a match. */
export interface WhenMatched extends WhenNotMatchedBySource {
  /** Sets each column to the source's of the same name. */
  updateAll(): MergeIntoWriter;
}

/** What to do with a row of the source that has no match. */
export interface WhenNotMatched {
  /** Adds a row with these values, and defaults for the other columns. */
  insert(assignments: Assignments): MergeIntoWriter;
  /** Adds it, matching columns by name. */
  insertAll(): MergeIntoWriter;
}

/** SQL's MERGE INTO, with a frame as the source. `df.mergeInto(table, condition)` makes one. */
export class MergeIntoWriter {
  readonly #frame: Frame;
  readonly #target: TableNode;
  readonly #on: ExprNode;
  readonly #clauses: MergeClause[] = [];
  #evolves = false;

  constructor(frame: Frame, table: string, condition: Condition) {
    this.#frame = frame;
    this.#target = tableNamed(table);
    this.#on = conditionOf(condition);
  }

  #when(when: MergeClause['when'], condition?: Condition): WhenMatched {
    const add = (action: MergeClause['action']): this => {
      this.#clauses.push({ when, action, condition: condition === undefined ? undefined : conditionOf(condition) });
      return this;
    };
    return {
      update: given =>
        add(
          Array.from(mapEntries(given) ?? Object.entries(given), ([name, value]) => [
            parseName(`${name}`),
            literalOf(value),
          ]),
        ),
      updateAll: () => add('all'),
      delete: () => add('delete'),
    };
  }

  /** Starts a clause for the rows that both sides have. */
  whenMatched(condition?: Condition): WhenMatched {
    return this.#when('both', condition);
  }

  /** Starts a clause for the rows that only the source has. */
  whenNotMatched(condition?: Condition): WhenNotMatched {
    const { update, updateAll } = this.#when('source', condition);
    return { insert: update, insertAll: updateAll };
  }

  /** Starts a clause for the rows that only the table has. */
  whenNotMatchedBySource(condition?: Condition): WhenNotMatchedBySource {
    return this.#when('target', condition);
  }

  /** Lets the table gain the source's columns that the clauses set. */
  withSchemaEvolution(): this {
    this.#evolves = true;
    return this;
  }

  /** Makes the table's new version, whole or not at all. */
  merge(): Promise<void> {
    const parts = { target: this.#target, on: this.#on, clauses: this.#clauses.slice(), evolves: this.#evolves };
    return run({ kind: 'merge', ...parts, source: this.#frame.node }, this.#frame);
  }
}
