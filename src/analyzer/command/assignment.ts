import { implicitCast } from '../../builtins/coercion/cast.js';
import { AnalysisError } from '../../errors/index.js';
import { bindingOf, literal, project } from '../../plan/build.js';
import * as T from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import { sameName } from '../names/same-name.js';
import type { Relation } from '../relation.js';
import { reordered } from './reshape.js';

/** Whether a value may be stored in a column without a written cast: ANSI's store assignment. */
export function canAssign(from: T.DataType, to: T.DataType): boolean {
  if (from === T.NULL || (from.kind === to.kind && !T.isNested(from))) return true;
  if (to.kind === 'string') return T.isAtomic(from) || from === T.CALENDAR_INTERVAL;
  if (!T.isNested(from)) return (T.isNumeric(from) && T.isNumeric(to)) || (T.isDatetime(from) && T.isDatetime(to));
  const [sources, targets] = [T.innerTypes(from), T.innerTypes(to)];
  return (
    from.kind === to.kind &&
    sources.length === targets.length &&
    sources.every((type, i) => canAssign(type, targets[i]))
  );
}

/** The field of `source` that each target is filled from, checked as `to(schema)` checks it. */
function sourceOf<Source extends T.StructField>(
  fields: readonly Source[],
  target: T.StructField,
  settings: Settings,
): Source | undefined {
  const matches = fields.filter(({ name }) => sameName(name, target.name, settings));
  if (matches.length > 1) {
    throw new AnalysisError(
      'AMBIGUOUS_COLUMN_OR_FIELD',
      `${matches.length} columns or fields are called ${target.name}.`,
    );
  }
  const [source] = matches;
  if (!source && !target.nullable) {
    throw new AnalysisError(
      'UNRESOLVED_COLUMN.WITH_SUGGESTION',
      `The schema requires ${target.name}, which is missing.`,
    );
  }
  if (source?.nullable && !target.nullable) {
    throw new AnalysisError('NULLABLE_COLUMN_OR_FIELD', `${target.name} may be null, and the schema says NOT NULL.`);
  }
  return source;
}

/** The source's atomic types in the target's shape. */
function inShapeOf(from: T.DataType, to: T.DataType, name: string, settings: Settings): T.DataType {
  const inner = (a: T.DataType, b: T.DataType): T.DataType => inShapeOf(a, b, name, settings);
  const checkNulls = (had: boolean, allowed: boolean, subclass: string): boolean => {
    if (!had || allowed) return had;
    throw new AnalysisError(
      `NOT_NULL_CONSTRAINT_VIOLATION.${subclass}`,
      `${name} may hold nulls, and the schema allows none.`,
    );
  };
  if (from.kind === 'array' && to.kind === 'array') {
    return new T.ArrayType(
      inner(from.elementType, to.elementType),
      checkNulls(from.containsNull, to.containsNull, 'ARRAY_ELEMENT'),
    );
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const nulls = checkNulls(from.valueContainsNull, to.valueContainsNull, 'MAP_VALUE');
    return new T.MapType(inner(from.keyType, to.keyType), inner(from.valueType, to.valueType), nulls);
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    const fields = to.fields.map(target => {
      const source = sourceOf(from.fields, target, settings);
      return source
        ? { ...target, dataType: inShapeOf(source.dataType, target.dataType, target.name, settings) }
        : target;
    });
    return new T.StructType(fields);
  }
  if (canAssign(from, to)) return from;
  throw new AnalysisError(
    'INVALID_COLUMN_OR_FIELD_DATA_TYPE',
    `${name} is ${from.sql}, which cannot be stored as ${to.sql}.`,
  );
}

/** `to(schema)`: picks the columns and fields by name, and casts them. */
export function reconciled(input: Relation, schema: T.StructType, settings: Settings): Relation {
  const sources = input.columns.map(column => ({ ...T.field(column.name, column.type, column.nullable), column }));
  const computed = schema.fields.map(target => {
    const source = sourceOf(sources, target, settings);
    if (!source) return bindingOf(target.name, literal(null, target.dataType));
    const shaped = reordered(
      source.column,
      inShapeOf(source.dataType, target.dataType, target.name, settings),
      settings,
    );
    return bindingOf(target.name, implicitCast(shaped, target.dataType, settings, 'ansi'));
  });
  const columns = computed.map(({ attribute }, index) => {
    const { metadata } = schema.fields[index];
    return metadata ? { ...attribute, metadata: { ...attribute.metadata, ...metadata } } : attribute;
  });
  return { plan: project(input.plan, computed, columns), columns, below: input, lineage: input.lineage };
}
