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

type RowsFor = (row: OpenRow) => Iterable<unknown>;

function inferredSchema(frame: Frame, name: string, rowsFor: RowsFor): StructType {
  const type = resultType(name, frame.limit(SAMPLED_ROWS).collect(name), rowsFor);
  if (type !== NULL) return rowSchemaOf(type);
  throw new AnalysisError(
    'CANNOT_INFER_EMPTY_SCHEMA',
    `The function given to ${name} returned nothing for the first rows, so its schema is not known. Pass one after it.`,
  );
}

/** Replaces each row by those that a user's function makes of it. */
export function flatMapped(frame: Frame, name: string, rowsFor: RowsFor, given?: TypeLike): Frame {
  const { timeZone } = frame.settings;
  const schema = given === undefined ? inferredSchema(frame, name, rowsFor) : rowSchemaOf(given, frame.settings);
  const [objectOf, rowsOf] = [structExporter(frame.fields, { timeZone }), rowsImporter(name, schema, timeZone)];
  return frame.apply({ kind: 'mapRows', schema, mapper: row => rowsOf(() => rowsFor(objectOf(row))) });
}

/** Keeps the rows that pass a user's test. */
export function filteredBy(frame: Frame, test: (row: OpenRow) => unknown): Frame {
  const objectOf = structExporter(frame.fields, frame.settings);
  const mapper: RowMapper = row => (guarded('given to filter', () => test(objectOf(row))) ? [row] : []);
  return frame.apply({ kind: 'mapRows', mapper });
}
