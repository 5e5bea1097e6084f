import { batchesOfRows, eachBatch, rowsIn } from '../../columns/rows.js';
import { AnalysisError, SparkError } from '../../errors/index.js';
import type { RowMapper } from '../../plan/plan.js';
import type { MapRowsNode } from '../../syntax/query.js';
import { NULL, type StructType } from '../../types/index.js';
import { isColumn } from '../column/node-key.js';
import { rowSchemaOf } from '../schema/schema.js';
import type { TypeLike } from '../typing/ddl.js';
import type { OpenRow } from '../typing/rows.js';
import { typeNeeded } from '../udf/awaited.js';
import { attempted, checkedResult } from '../udf/boundary.js';
import { resultType } from '../udf/sample.js';
import { rowsImporter } from '../udf/udtf.js';
import { structExporter } from '../values/export.js';
import { isPlainObject, isPromise } from '../values/shapes.js';
import type { Frame } from './frame.js';

const SAMPLED_ROWS = 1000;

type RowsFor<Input> = (input: Input) => Iterable<unknown>;

export function withMapper(frame: Frame, node: Omit<MapRowsNode, 'kind' | 'child'>): Frame {
  return frame.apply({ ...node, kind: 'mapRows' });
}

function firstRows(frame: Frame, name: string): OpenRow[] {
  try {
    return frame.limit(SAMPLED_ROWS).collect(name);
  } catch (error) {
    if (!(error instanceof SparkError) || error.errorClass !== 'ACTION_MUST_BE_AWAITED') throw error;
    const message = `This frame's rows must be awaited, so ${name} cannot sample them. Pass the schema of its results after the function.`;
    throw new AnalysisError(error.errorClass, message);
  }
}

/** The schema of an awaited function's rows, which must be stated. */
export function statedSchema(frame: Frame, name: string, given: TypeLike | undefined): StructType {
  if (given === undefined || isPlainObject(given)) throw typeNeeded(`given to ${name}`);
  return rowSchemaOf(given, frame.settings);
}

function resultSchema<Input>(
  frame: Frame,
  name: string,
  given: TypeLike | undefined,
  rowsFor: RowsFor<Input>,
  inputsOf: (rows: OpenRow[]) => Iterable<Input>,
): StructType {
  if (given !== undefined) return rowSchemaOf(given, frame.settings);
  const sampled = (input: Input): Iterable<unknown> => {
    const rows = rowsFor(input);
    return isPromise(rows) || isColumn(rows) ? [rows] : rows;
  };
  const type = resultType(name, inputsOf(firstRows(frame, name)), sampled);
  if (type !== NULL) return rowSchemaOf(type);
  throw new AnalysisError(
    'CANNOT_INFER_EMPTY_SCHEMA',
    `The function given to ${name} returned nothing for the first rows, so its schema is not known. Pass one after it.`,
  );
}

/** Replaces each row by those that a user's function makes of it. */
export function flatMapped(frame: Frame, name: string, rowsFor: RowsFor<OpenRow>, given?: TypeLike): Frame {
  const { timeZone } = frame.settings;
  const schema = resultSchema(frame, name, given, rowsFor, rows => rows);
  const [objectOf, rowsOf] = [
    structExporter(frame.fields, { timeZone }),
    rowsImporter(name, schema, timeZone, given ? 'result' : 'inferred'),
  ];
  const mapper: RowMapper = input =>
    eachBatch(input, schema.fields, function* (rows) {
      for (const row of rows) yield* rowsOf(() => rowsFor(objectOf(row)));
    });
  return withMapper(frame, { schema, mapper });
}

/** Replaces all the rows by those that one call of a user's function makes of them. */
export function mappedWhole(
  frame: Frame,
  name: string,
  rowsFor: RowsFor<IterableIterator<OpenRow>>,
  given?: TypeLike,
): Frame {
  const { timeZone } = frame.settings;
  const schema = resultSchema(frame, name, given, rowsFor, rows => [rows.values()]);
  const [objectOf, rowsOf] = [
    structExporter(frame.fields, { timeZone }),
    rowsImporter(name, schema, timeZone, given ? 'result' : 'inferred'),
  ];
  const mapper: RowMapper = function* (input) {
    // The input's own errors pass through the user's function, and are not its fault.
    let inputError: unknown;
    function* objects(): IterableIterator<OpenRow> {
      try {
        for (const row of rowsIn(input)) yield objectOf(row);
      } catch (error) {
        inputError = error;
        throw error;
      }
    }
    try {
      yield* batchesOfRows(
        schema.fields,
        rowsOf(() => rowsFor(objects())),
      );
    } catch (error) {
      throw inputError ?? error;
    }
  };
  return frame.apply({ kind: 'mapRows', schema, mapper, whole: true });
}

/** Keeps the rows that pass a user's test. */
export function filteredBy(frame: Frame, test: (row: OpenRow) => unknown): Frame {
  const objectOf = structExporter(frame.fields, frame.settings);
  const [{ fields }, name] = [frame, 'given to filter'];
  const mapper: RowMapper = input =>
    eachBatch(input, fields, function* (rows) {
      for (const row of rows) {
        const passes = attempted(name, () => test(objectOf(row)));
        if (checkedResult(name, passes, 'To have it awaited, write it with async.')) yield row;
      }
    });
  return withMapper(frame, { mapper });
}
