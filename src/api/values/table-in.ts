import type { Table } from '../../columns/table.js';
import { AnalysisError, SparkError } from '../../errors/index.js';
import { type DataType, field, StructType } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { OpenRow } from '../typing/rows.js';
import { type Collector, collectorFor, type StoredColumn } from './collectors.js';
import { type ColumnPlan, collected, convertedColumn, storedColumn } from './column-in.js';
import { compileForKeys, isWorthGenerating } from './generated.js';
import { isAtom } from './infer.js';
import { describeValue, isObject, listElements, memberOf, membersOf } from './shapes.js';

/** A schema, the names of the columns, or nothing. */
export type Shape = StructType | readonly string[] | undefined;

export interface StoredTable {
  readonly table: Table;
  readonly schema: StructType;
}

type Key = string | number;

const SAMPLED_ROWS = 1000;

const plansOf = (shape: NonNullable<Shape>): readonly ColumnPlan[] =>
  shape instanceof StructType ? shape.fields : shape.map(name => ({ name, nullable: true }));

function storedTable(length: number, plans: readonly ColumnPlan[], columns: readonly StoredColumn[]): StoredTable {
  const schema = new StructType(
    plans.map(({ name, nullable, metadata }, c) => field(name, columns[c].type, nullable, metadata)),
  );
  return { table: { length, vectors: columns.map(column => column.vector) }, schema };
}

function badRow(rows: readonly unknown[], index: number, expected: string): SparkError {
  const message = `The row at index ${index} is ${describeValue(rows[index])}. Every row here must be ${expected}.`;
  return new SparkError('FIELD_STRUCT_LENGTH_MISMATCH', message);
}

/** Hands each collector its key's value in every row, in one pass over the rows. */
function gather(
  rows: readonly OpenRow[],
  keys: readonly Key[],
  collectors: readonly Collector[],
  settings: Settings,
): void {
  const source = `${keys.map((_, c) => `const k${c} = keys[${c}], c${c} = collectors[${c}];`).join('\n')}
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      ${keys.map((_, c) => `c${c}.add(row[k${c}]);`).join('\n')}
    }`;
  const isWorthIt = isWorthGenerating(keys.length, rows.length, settings);
  const generated = isWorthIt && compileForKeys(keys, ['rows', 'keys', 'collectors'], source);
  if (generated) generated(rows, keys, collectors);
  else for (const row of rows) for (let c = 0; c < keys.length; c++) collectors[c].add(row[keys[c]]);
}

function fromKeys(
  rows: readonly OpenRow[],
  keys: readonly Key[],
  plans: readonly ColumnPlan[],
  settings: Settings,
): StoredTable {
  const first = rows.slice(0, SAMPLED_ROWS);
  const collectors = keys.map((key, c) =>
    key in Object.prototype
      ? undefined
      : collectorFor(
          rows.length,
          plans[c].dataType,
          first.find(row => row[key] !== null && row[key] !== undefined)?.[key],
        ),
  );
  gather(
    rows,
    keys.filter((_, c) => collectors[c]),
    collectors.filter(each => each !== undefined),
    settings,
  );
  const valuesAt = (key: Key): unknown[] =>
    rows.map(key in Object.prototype ? row => memberOf(row, `${key}`) : row => row[key]);
  const columns = plans.map(
    (plan, c) => collected(collectors[c], plan) ?? convertedColumn(valuesAt(keys[c]), plan, settings.timeZone),
  );
  return storedTable(rows.length, plans, columns);
}

/** The keys of all the rows, in the order in which they first appear. */
function keysOf(rows: readonly OpenRow[]): string[] {
  const known = new Set<string>();
  const usual = Object.keys(rows[0]);
  for (const key of usual) known.add(key);
  for (let i = 1; i < rows.length; i++) {
    let position = 0;
    for (const key in rows[i]) if (key !== usual[position++] && Object.hasOwn(rows[i], key)) known.add(key);
  }
  return [...known];
}

function objectRows(rows: readonly unknown[]): readonly OpenRow[] {
  let plain = 0;
  while (plain < rows.length && (rows[plain] as object | undefined)?.constructor === Object) plain++;
  if (plain === rows.length) return rows as OpenRow[];
  return Array.from(rows, (row, index) => {
    const members = membersOf(row);
    if (!members) throw badRow(rows, index, 'an object');
    return members;
  });
}

function fromObjects(given: readonly unknown[], shape: Shape, settings: Settings): StoredTable {
  const rows = objectRows(given);
  const keys = shape instanceof StructType ? shape.fields.map(({ name }) => name) : keysOf(rows);
  if (shape instanceof StructType || !shape) return fromKeys(rows, keys, plansOf(shape ?? keys), settings);
  // Names that are all keys choose columns. Any others rename them in order, as in PySpark.
  if (shape.every(name => keys.includes(name))) return fromKeys(rows, shape, plansOf(shape), settings);
  return fromKeys(rows, keys, plansOf(checkedNames(shape, keys.length)), settings);
}

function checkedNames(names: readonly string[], width: number): readonly string[] {
  if (names.length === width) return names;
  throw new AnalysisError('AXIS_LENGTH_MISMATCH', `There are ${names.length} names for ${width} columns.`);
}

function fromArrays(given: readonly unknown[], shape: Shape, settings: Settings): StoredTable {
  const rows = given.every(Array.isArray) ? given : given.map(listElements);
  const plans = plansOf(shape ?? Array.from(rows[0]!, (_, c) => `_${c + 1}`));
  const odd = rows.findIndex(row => row?.length !== plans.length);
  if (odd >= 0) throw badRow(given, odd, `an array of length ${plans.length}`);
  return fromKeys(rows as unknown as OpenRow[], [...plans.keys()], plans, settings);
}

function fromColumns(given: OpenRow, shape: Shape, timeZone: string): StoredTable {
  const keys = Object.keys(given);
  const plans = plansOf(shape ?? keys);
  const names = plans.map(({ name }) => name);
  const sources = names.every(name => Object.hasOwn(given, name)) ? names : checkedNames(names, keys.length) && keys;
  const arrays = sources.map(name => listElements(given[name]));
  const length = arrays[0]?.length ?? 0;
  const odd = arrays.findIndex(values => values?.length !== length);
  if (odd >= 0) {
    const found = `The column '${sources[odd]}' is ${describeValue(given[sources[odd]])}`;
    throw new AnalysisError('AXIS_LENGTH_MISMATCH', `${found}. Give arrays of one length, or an array of rows.`);
  }
  return storedTable(
    length,
    plans,
    plans.map((plan, c) => storedColumn(arrays[c]!, plan, timeZone)),
  );
}

/** Copies rows, or an object of columns, into a table. With a type that is not a struct, each row is one `value`. */
export function tableOf(data: unknown, shape: Shape | DataType, settings: Settings): StoredTable {
  if (shape && 'kind' in shape && shape.kind !== 'struct') {
    const value = isObject(data) && Symbol.iterator in data ? [...(data as Iterable<unknown>)] : data;
    return fromColumns({ value }, new StructType([field('value', shape)]), settings.timeZone);
  }
  if (isObject(data) && Symbol.asyncIterator in data && !(Symbol.iterator in data)) {
    throw new AnalysisError(
      'NOT_LIST_OR_TUPLE',
      'These rows arrive one by one. Use await spark.createDataFrameAsync(rows).',
    );
  }
  const isList = listElements(data) !== undefined;
  const columns = isList ? undefined : membersOf(data);
  if (columns && !(Symbol.iterator in columns)) return fromColumns(columns, shape, settings.timeZone);
  if (!isObject(data) || !(Symbol.iterator in data)) {
    throw new AnalysisError(
      'NOT_LIST_OR_TUPLE',
      `createDataFrame takes rows or columns, and got ${describeValue(data)}.`,
    );
  }
  const rows: readonly unknown[] = Array.isArray(data) ? data : [...(data as Iterable<unknown>)];
  if (rows.length === 0 && !(shape instanceof StructType)) {
    throw new AnalysisError(
      'CANNOT_INFER_EMPTY_SCHEMA',
      "With no rows there is nothing to infer a schema from. Pass one, such as 'id INT'.",
    );
  }
  const sample = rows.find(row => row !== null && row !== undefined);
  if (listElements(sample)) return fromArrays(rows, shape, settings);
  if (rows.length === 0 || (membersOf(sample) && !isAtom(sample))) return fromObjects(rows, shape, settings);
  const plans = plansOf(shape ?? ['value']);
  if (plans.length !== 1) throw badRow(rows, 0, `an object, or an array of length ${plans.length}`);
  return storedTable(rows.length, plans, [storedColumn(rows, plans[0], settings.timeZone)]);
}
