import { rowReaderOf, tableOfRows } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { SparkError } from '../../errors/index.js';
import { asNullable, type StructField, StructType } from '../../types/index.js';
import { shellTextOf } from '../../values/cast/cell-text.js';
import type { Value } from '../../values/value.js';
import { type AnyFrame, frameOf } from '../frame/frame.js';
import { rowSchemaOf } from '../schema/schema.js';
import { ddlText } from '../schema/schema-text.js';
import type { TypeLike } from '../typing/ddl.js';
import { identityOf, importerOf, Misfit } from '../values/import.js';
import { isAtom } from '../values/infer.js';
import { describeValue, membersOf } from '../values/shapes.js';
import { exactPart, type Tolerance, typesMatch, valuesMatch } from './compare.js';

/** What may differ between two schemas. */
export interface SchemaComparison {
  /** The default is true. */
  readonly ignoreNullable?: boolean;
  /** Pairs the columns by name, and not by position. */
  readonly ignoreColumnOrder?: boolean;
  /** Lets the names differ. */
  readonly ignoreColumnName?: boolean;
}

/** What may differ between two frames. */
export interface FrameComparison extends SchemaComparison {
  /** Otherwise the rows may come in any order. */
  readonly checkRowOrder?: boolean;
  /** Floats match when they differ by at most `atol + rtol * |expected|`. The default is 1e-5. */
  readonly rtol?: number;
  /** The default is 1e-8. */
  readonly atol?: number;
  /** The most differing rows to print for each side. The default is 20. */
  readonly maxErrors?: number;
}

interface Numbered {
  readonly index: number;
  readonly values: Value[];
}

function positionsOf(fields: readonly StructField[], byName = false): number[] {
  const positions = [...fields.keys()];
  return byName ? positions.sort((a, b) => (fields[a].name < fields[b].name ? -1 : 1)) : positions;
}

/** Throws a `SparkError` that lists the differing columns, unless two schemas are equal. Either may be DDL text. */
export function assertSchemaEqual(actual: TypeLike, expected: TypeLike, options: SchemaComparison = {}): void {
  const leniency = {
    ignoreNullable: options.ignoreNullable ?? true,
    ignoreColumnName: options.ignoreColumnName ?? false,
  };
  const [ours, theirs] = [actual, expected].map(given => {
    const { fields } = rowSchemaOf(given);
    return positionsOf(fields, options.ignoreColumnOrder).map(position => fields[position]);
  });
  const lines = Array.from({ length: Math.max(ours.length, theirs.length) }, (_, i) => {
    const [a, b] = [ours.slice(i, i + 1), theirs.slice(i, i + 1)];
    if (typesMatch(new StructType(a), new StructType(b), leniency)) return [`  ${ddlText(a)}`];
    return [...a.map(field => `+ ${ddlText([field])}`), ...b.map(field => `- ${ddlText([field])}`)];
  }).flat();
  if (lines.every(line => line.startsWith(' '))) return;
  throw new SparkError('DIFFERENT_SCHEMA', `The schemas differ (+ actual, - expected):\n${lines.join('\n')}`);
}

/** The rows of each side that have no partner on the other. */
function unmatched(ours: Numbered[], theirs: Numbered[], type: StructType, tolerance: Tolerance): Numbered[][] {
  let rest = [ours, theirs];
  // Rows that are the same pair off first, so that a row that is only close cannot take another's partner.
  for (const keyOf of [identityOf, (values: Value) => exactPart(values, type)]) {
    const waiting = new Map<unknown, Set<Numbered>>();
    for (const row of rest[1]) waiting.set(keyOf(row.values), (waiting.get(keyOf(row.values)) ?? new Set()).add(row));
    const alone = rest[0].filter(row => {
      const candidates = waiting.get(keyOf(row.values)) ?? new Set();
      for (const other of candidates)
        if (valuesMatch(row.values, other.values, type, tolerance)) return !candidates.delete(other);
      return true;
    });
    rest = [alone, [...waiting.values()].flatMap(rows => [...rows]).sort((a, b) => a.index - b.index)];
  }
  return rest;
}

function misfitText({ value, type }: Misfit): string {
  const keys = type.kind === 'struct' ? Object.keys(membersOf(value) ?? {}) : [];
  const other = keys.find(key => !(type as StructType).fields.some(({ name }) => name === key));
  if (other === undefined) return `${describeValue(value)}, which no ${type.sql} equals`;
  return `the key '${other}', which the actual ${type.sql} lacks`;
}

/** Rows under the actual frame's schema. Nothing of them is rounded or left out, since that could make them match. */
function expectedTable(rows: readonly unknown[], schema: StructType, timeZone: string): Table {
  const read = importerOf(asNullable(schema), false, timeZone, 'expected');
  const isBare = (row: unknown): boolean =>
    schema.fields.length === 1 && (row === null || row === undefined || isAtom(row));
  const values = rows.map((row, index) => {
    try {
      return read(isBare(row) ? [row] : row) as Value[];
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      throw new SparkError('DIFFERENT_ROWS', `The expected row ${index} has ${misfitText(error)}.`);
    }
  });
  return tableOfRows(
    schema.fields.map(({ dataType }) => dataType),
    values,
  );
}

/**
 * Throws a `SparkError` that lists the differing rows, unless a frame has the expected schema and rows. `expected`
 * may also be an array of rows, which are read under the actual frame's schema.
 */
export function assertDataFrameEqual(
  actual: AnyFrame,
  expected: AnyFrame | readonly unknown[],
  options: FrameComparison = {},
): void {
  const frame = frameOf(actual);
  const schema = new StructType(frame.fields);
  const other = Array.isArray(expected) ? undefined : frameOf(expected as AnyFrame);
  if (other) assertSchemaEqual(schema, new StructType(other.fields), options);
  const wanted =
    other?.execute('assertDataFrameEqual') ?? expectedTable(expected as unknown[], schema, frame.settings.timeZone);
  const orders = [frame, other ?? frame].map(each => positionsOf(each.fields, options.ignoreColumnOrder));
  const [ours, theirs] = [frame.execute('assertDataFrameEqual'), wanted].map(({ length, vectors }, side) => {
    const read = rowReaderOf({ length, vectors: orders[side].map(position => vectors[position]) });
    return Array.from({ length }, (_, index) => ({ index, values: read(index) }));
  });
  const type = new StructType(orders[0].map(position => schema.fields[position]));
  const tolerance = { rtol: options.rtol ?? 1e-5, atol: options.atol ?? 1e-8 };
  const differsAt = ({ index }: Numbered): boolean =>
    !(ours[index] && theirs[index] && valuesMatch(ours[index].values, theirs[index].values, type, tolerance));
  const odd = options.checkRowOrder
    ? [ours.filter(differsAt), theirs.filter(differsAt)]
    : unmatched(ours, theirs, type, tolerance);
  if (odd.every(rows => rows.length === 0)) return;
  const textOf = shellTextOf(type, frame.settings.timeZone);
  const lines = odd.flatMap((rows, side) =>
    rows.slice(0, options.maxErrors ?? 20).map(row => `${'+-'[side]} row ${row.index}: ${textOf(row.values)}`),
  );
  const counts = `${odd[0].length} of ${ours.length} actual rows and ${odd[1].length} of ${theirs.length} expected rows`;
  throw new SparkError('DIFFERENT_ROWS', `${counts} differ (+ actual, - expected):\n${lines.join('\n')}`);
}
