import type { Table } from '../columns/table.js';
import { BOOLEAN, type DataType, type Metadata, type StructField } from '../types/index.js';
import type { Value } from '../values/value.js';
import type { Attribute, Call, Expr, Lambda, Literal } from './expr.js';
import type { Display, ScalarImplementation } from './implementation.js';
import { MemorySource } from './memory-source.js';
import type { Binding, Plan, Project, Scan } from './plan.js';
import type { Source } from './source.js';

let lastId = 0;

/** A worker's own columns must not share an id with those that the main thread sends it. */
export function useWorkerIds(): void {
  lastId = -(2 ** 30);
}

/** A column with an id that no other has. */
export function newAttribute(name: string, type: DataType, nullable: boolean, metadata?: Metadata): Attribute {
  const attribute: Attribute = { kind: 'attribute', id: ++lastId, name, type, nullable };
  return metadata ? { ...attribute, metadata } : attribute;
}

export const attributeOf = ({ name, dataType, nullable, metadata }: StructField): Attribute =>
  newAttribute(name, dataType, nullable, metadata);

/** A column keeps its metadata under a new name. What is computed from it has none. */
export const metadataOf = (expr: Expr): Metadata | undefined => (expr.kind === 'attribute' ? expr.metadata : undefined);

export function bindingOf<Source extends Expr>(name: string, expr: Source): Binding<Source> {
  return { attribute: newAttribute(name, expr.type, expr.nullable, metadataOf(expr)), expr };
}

export function literal(value: Value, type: DataType): Literal {
  return { kind: 'literal', value, type, nullable: value === null };
}

export function lambda(parameters: readonly Attribute[], body: Expr): Lambda {
  return { kind: 'lambda', parameters, args: [body], type: body.type, nullable: body.nullable };
}

export const anyNullable = (args: readonly Expr[]): boolean => args.some(arg => arg.nullable);

/** The usual way to write a call: `name(a, b)`. */
export const prefix =
  (name: string): Display =>
  args =>
    `${name}(${args.join(', ')})`;

/** The way to write an operator: `(a + b)`. */
export const infix =
  (operator: string): Display =>
  args =>
    `(${args.join(` ${operator} `)})`;

/** A call that needs no binding: its arguments already have the types that its implementation expects. */
export function callOf(
  name: string,
  args: readonly Expr[],
  type: DataType,
  implementation: ScalarImplementation,
  nullable = anyNullable(args),
): Call {
  return { kind: 'call', name, args, type, nullable, implementation, display: prefix(name) };
}

/** AND or OR of the conditions, flattened. */
export function logical(kind: 'and' | 'or', conditions: readonly Expr[]): Expr {
  const args = conditions.flatMap(condition => (condition.kind === kind ? condition.args : [condition]));
  if (args.length === 0) return literal(kind === 'and', BOOLEAN);
  return args.length === 1 ? args[0] : { kind, args, type: BOOLEAN, nullable: anyNullable(args) };
}

/** The conditions that must all hold. */
export function conjuncts(condition: Expr | undefined): readonly Expr[] {
  if (condition === undefined) return [];
  return condition.kind === 'and' ? condition.args.flatMap(conjuncts) : [condition];
}

export function scanOf(source: Source, columns: readonly Attribute[]): Scan {
  return { kind: 'scan', source, columns, output: columns };
}

/** Reads rows that are in memory. */
export const scan = (table: Table, columns: readonly Attribute[]): Scan => scanOf(new MemorySource([table]), columns);

/** The input of a SELECT with no FROM. */
export const ONE_ROW: Scan = scan({ length: 1, vectors: [] }, []);

export function project(child: Plan, computed: readonly Binding[], output: readonly Attribute[]): Project {
  return { kind: 'project', child, computed, output };
}

/** The child's columns and then the computed ones. */
export function extend(child: Plan, computed: readonly Binding[]): Plan {
  if (computed.length === 0) return child;
  return project(child, computed, [...child.output, ...computed.map(binding => binding.attribute)]);
}

/** The rows for which all the conditions hold. */
export function filter(child: Plan, conditions: readonly Expr[]): Plan {
  if (conditions.length === 0) return child;
  return { kind: 'filter', child, condition: logical('and', conditions), output: child.output };
}
