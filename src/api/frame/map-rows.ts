import { batchesOfRows, eachBatch, rowsIn } from '../../columns/rows.js';
import { AnalysisError } from '../../errors/index.js';
import type { RowMapper } from '../../plan/plan.js';
import { NULL, type StructType } from '../../types/index.js';
import { rowSchemaOf } from '../schema/schema.js';
import type { TypeLike } from '../typing/ddl.js';
import type { OpenRow } from '../typing/rows.js';
import { guarded } from '../udf/boundary.js';
import { resultType } from '../udf/sample.js';
import { rowsImporter } from '../udf/udtf.js';
import { structExporter } from '../values/export.js';
import type { Frame } from './frame.js';

const SAMPLED_ROWS = 1000;

type RowsFor<Input> = (input: Input) => Iterable<unknown>;

function resultSchema<Input>(
  frame: Frame,
  name: string,
  given: TypeLike | undefined,
  rowsFor: RowsFor<Input>,
  inputsOf: (rows: OpenRow[]) => Iterable<Input>,
): StructType {
  if (given !== undefined) return rowSchemaOf(given, frame.settings);
  const type = resultType(name, inputsOf(frame.limit(SAMPLED_ROWS).collect(name)), rowsFor);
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
  const [objectOf, rowsOf] = [structExporter(frame.fields, { timeZone }), rowsImporter(name, schema, timeZone)];
  const mapper: RowMapper = input =>
    eachBatch(input, schema.fields, function* (rows) {
      for (const row of rows) yield* rowsOf(() => rowsFor(objectOf(row)));
    });
  return frame.apply({ kind: 'mapRows', schema, mapper });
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
  const [objectOf, rowsOf] = [structExporter(frame.fields, { timeZone }), rowsImporter(name, schema, timeZone)];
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
  const { fields } = frame;
  const mapper: RowMapper = input =>
    eachBatch(input, fields, function* (rows) {
      for (const row of rows) if (guarded('given to filter', () => test(objectOf(row)))) yield row;
    });
  return frame.apply({ kind: 'mapRows', mapper });
}
