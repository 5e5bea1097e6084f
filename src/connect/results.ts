import type { Table } from '../columns/table.js';
import { SparkError } from '../errors/index.js';
import { decodeArrow } from '../io/arrow/ipc.js';
import { asNullable, type DataType, type StructType, sameType } from '../types/index.js';
import { execute } from './client/execute.js';
import type { Session } from './client/session.js';
import type { Relation } from './generated/protocol.js';
import { typeOf } from './translate/data-type.js';

/** The rows are read as the types that were analysed here, so the server's must be the same. */
function checkTypes({ fields }: StructType, types: readonly DataType[]): void {
  const isSame = ({ dataType }: { dataType: DataType }, i: number): boolean =>
    sameType(asNullable(dataType), asNullable(types[i]), true);
  if (fields.length === types.length && fields.every(isSame)) return;
  throw new SparkError(
    'CONNECT.SCHEMA_CHANGED',
    `The frame has the types (${types.join(', ')}), and the server now gives (${fields.map(each => each.dataType).join(', ')}). If a table or a setting has changed since, make the frame again.`,
  );
}

/** Runs a relation on the server, and gives its rows in batches. `null` says that the query is still running. */
export async function* results(
  session: Session,
  root: Relation,
  types: readonly DataType[],
  signal?: AbortSignal,
): AsyncGenerator<Table | null> {
  let received = 0n;
  for await (const { responseType, schema } of execute(session, { opType: { case: 'root', value: root } }, signal)) {
    if (schema) checkTypes(typeOf(schema) as StructType, types);
    if (responseType?.case === 'executionProgress') yield null;
    if (responseType?.case !== 'arrowBatch') continue;
    const { data, rowCount = 0n, startOffset = received } = responseType.value;
    const table =
      types.length > 0 && rowCount > 0n ? decodeArrow(data!).table : { length: Number(rowCount), vectors: [] };
    if (startOffset !== received || table.length !== Number(rowCount)) {
      const found = `${table.length} rows from row ${startOffset}`;
      throw new SparkError(
        'CONNECT.DATA_LOSS',
        `The server sent ${found}, where ${rowCount} from row ${received} were due.`,
      );
    }
    received += rowCount;
    if (table.length > 0) yield table;
  }
}
