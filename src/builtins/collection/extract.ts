import { AnalysisError, SparkError } from '../../errors/index.js';
import { nearestNames } from '../../errors/suggest.js';
import { callOf, literal } from '../../plan/build.js';
import type { Call, Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import type { Run } from '../../plan/implementation.js';
import { madeBy } from '../../plan/recipe.js';
import * as T from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { Long, MapValue, Value } from '../../values/value.js';
import { implicitCast } from '../coercion/cast.js';
import { findExpected } from '../coercion/expected-type.js';
import { implicitType } from '../coercion/implicit-cast.js';
import { equalityOf, type List } from './shared.js';

const matches = (a: string, b: string, { caseSensitive }: Settings): boolean =>
  caseSensitive ? a === b : a.toLowerCase() === b.toLowerCase();

function fieldIndex({ fields }: T.StructType, name: string, settings: Settings): number {
  const found = fields.flatMap((field, index) => (matches(field.name, name, settings) ? [index] : []));
  if (found.length === 1) return found[0];
  if (found.length > 1)
    throw new AnalysisError('AMBIGUOUS_REFERENCE_TO_FIELDS', `The struct has ${found.length} fields called ${name}.`);
  const nearest = nearestNames(
    name,
    fields.map(field => field.name),
  ).map(T.quoteName);
  throw new AnalysisError(
    'FIELD_NOT_FOUND',
    `The struct has no field ${T.quoteName(name)}. Its nearest are: ${nearest.join(', ')}.`,
  );
}

function fieldCall(child: Expr, index: number, written: string, type: T.DataType, nullable: boolean, run: Run): Call {
  const call = callOf('get field', [child, literal(index, T.INT)], type, { run, neverFails: true }, nullable);
  return { ...call, display: ([text]) => `${text}.${written}` };
}

/** A struct's field by its place. */
export function structField(child: Expr, index: number, written?: string): Expr {
  const { name, dataType, nullable } = (child.type as T.StructType).fields[index];
  const call = fieldCall(
    child,
    index,
    written ?? name,
    dataType,
    child.nullable || nullable,
    (struct: List) => struct[index],
  );
  return madeBy(call, { maker: 'field', given: [child], details: index });
}

/** Whether the element at a constant place of `array(...)` is known not to be null. */
export function isKnownElement(array: Expr, index: Expr, placeOf: (index: number, length: number) => number): boolean {
  if (array.kind !== 'call' || array.name !== 'array' || index.kind !== 'literal' || index.value === null) return false;
  return array.args[placeOf(Number(index.value), array.args.length)]?.nullable === false;
}

export function mapLookup(keyType: T.DataType): (map: MapValue, key: Value) => Value {
  const equal = equalityOf(keyType);
  return ({ keys, values }, wanted) => values[keys.findIndex(key => equal(key, wanted))] ?? null;
}

function wrongKey(child: Expr, key: Expr, expected: string): Error {
  const text = `${exprText(child)}[${exprText(key)}]`;
  return new AnalysisError(
    'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE',
    `Cannot resolve ${text}: the key must be ${expected}, and is ${key.type.sql}.`,
  );
}

function itemCall(child: Expr, key: Expr, type: T.DataType, run: Run, nullable: boolean): Call {
  return {
    ...callOf('get item', [child, key], type, { run }, nullable),
    display: ([text, keyText]) => `${text}[${keyText}]`,
  };
}

function arrayItem(child: Expr, type: T.ArrayType, key: Expr, { ansi }: Settings): Expr {
  if (!T.isIntegral(key.type) && key.type !== T.NULL) throw wrongKey(child, key, 'a whole number');
  const run = (items: List, index: Long): Value => {
    if (index >= 0 && index < items.length) return items[index as number];
    if (!ansi) return null;
    throw new SparkError(
      'INVALID_ARRAY_INDEX',
      `The index ${index} is outside an array of ${items.length} elements. Use get() to have null instead.`,
    );
  };
  return itemCall(child, key, type.elementType, run, !isKnownElement(child, key, index => index));
}

/** The expression cast to a type as a function's argument would be, or `undefined` when it would not. */
export function castAsArgument(expr: Expr, type: T.DataType, settings: Settings): Expr | undefined {
  const expected = findExpected(type.kind === 'decimal' || type.kind === 'string' ? type.kind : type.catalogString);
  const alike =
    expr.type === T.NULL ||
    T.sameType(expr.type, type, true) ||
    (expr.type.kind === type.kind && type.kind !== 'struct');
  return alike || (expected && implicitType(expr.type, [expected], settings.ansi))
    ? implicitCast(expr, type, settings)
    : undefined;
}

/** A struct's field, that field of each struct in an array, an array's element from 0, or a map's value. */
export const extractValue = (child: Expr, key: Expr, settings: Settings): Expr =>
  madeBy(extracted(child, key, settings), { maker: 'item', given: [child, key], details: null, settings });

function extracted(child: Expr, key: Expr, settings: Settings): Expr {
  const { type } = child;
  const name = key.kind === 'literal' && key.type.kind === 'string' ? (key.value as string | null) : null;
  if (type.kind === 'struct') {
    if (name !== null) return structField(child, fieldIndex(type, name, settings), name);
    throw new AnalysisError(
      'INVALID_EXTRACT_FIELD_TYPE',
      `A field's name must be a string literal, and ${exprText(key)} is not.`,
    );
  }
  if (type.kind === 'array' && type.elementType.kind === 'struct' && name !== null) {
    const index = fieldIndex(type.elementType, name, settings);
    const { dataType, nullable } = type.elementType.fields[index];
    const run = (structs: readonly (List | null)[]): Value => structs.map(struct => struct?.[index] ?? null);
    return fieldCall(child, index, name, new T.ArrayType(dataType, type.containsNull || nullable), child.nullable, run);
  }
  if (type.kind === 'array') return arrayItem(child, type, key, settings);
  if (type.kind !== 'map') {
    throw new AnalysisError(
      'INVALID_EXTRACT_BASE_FIELD_TYPE',
      `${exprText(child)} is ${type.sql}. Only a struct, an array or a map has parts.`,
    );
  }
  const cast = castAsArgument(key, type.keyType, settings);
  if (!cast) throw wrongKey(child, key, type.keyType.sql);
  return itemCall(child, cast, type.valueType, mapLookup(type.keyType), true);
}

/** A struct with the field at a path set to a value, or without it when there is no value. */
export function updateField(child: Expr, path: readonly string[], value: Expr | undefined, settings: Settings): Expr {
  const { type } = child;
  const [name, ...rest] = path;
  if (type.kind !== 'struct') {
    throw new AnalysisError(
      'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE',
      `${exprText(child)} is ${type.sql}, so it has no field ${name} to change.`,
    );
  }
  const replacement = rest.length
    ? updateField(extractValue(child, literal(name, T.STRING), settings), rest, value, settings)
    : value;
  const NEW = -1;
  const sources = type.fields.flatMap((field, index) =>
    matches(field.name, name, settings) ? (replacement ? [NEW] : []) : [index],
  );
  if (replacement && !sources.includes(NEW)) sources.push(NEW);
  if (sources.length === 0)
    throw new AnalysisError(
      'DATATYPE_MISMATCH.CANNOT_DROP_ALL_FIELDS',
      `Dropping ${name} would leave the struct with no field.`,
    );
  const fields = sources.map(source =>
    source === NEW ? T.field(name, replacement!.type, replacement!.nullable) : type.fields[source],
  );
  const run = (struct: List | null, _name: Value, next: Value): Value =>
    struct && sources.map(source => (source === NEW ? next : struct[source]));
  const args = [child, literal(name, T.STRING), ...(replacement ? [replacement] : [])];
  const call = callOf(
    'update field',
    args,
    new T.StructType(fields),
    { run, acceptsNull: true, neverFails: true },
    child.nullable,
  );
  return {
    ...call,
    display: ([struct, , next]) => `update_fields(${struct}, ${replacement ? `WithField(${next})` : 'dropfield()'})`,
  };
}
