import { concatTables } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { AnalysisError, SparkError } from '../../errors/index.js';
import type { DataType } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import { describeValue, isObject } from './shapes.js';
import { type Shape, type StoredTable, tableOf } from './table-in.js';

/** Under a schema, no more objects than these are alive at once. */
const CHUNK_ROWS = 2 ** 14;

/** `tableOf` for rows that arrive one by one. `onRow` may throw to stop, which closes the iterator. */
export async function tableOfAsync(
  data: unknown,
  shape: Shape | DataType,
  settings: Settings,
  onRow: () => void,
): Promise<StoredTable> {
  if (!isObject(data) || !(Symbol.asyncIterator in data || Symbol.iterator in data)) {
    const message = `createDataFrameAsync takes an iterable of rows, and got ${describeValue(data)}.`;
    throw new AnalysisError('NOT_LIST_OR_TUPLE', message);
  }
  const chunkRows = shape && 'kind' in shape ? CHUNK_ROWS : Number.POSITIVE_INFINITY;
  const tables: Table[] = [];
  const stored = (rows: unknown[]): StoredTable => {
    try {
      return tableOf(rows, shape, settings);
    } catch (error) {
      const whole = (_: string, index: string): string => `at index ${Number(index) + tables.length * CHUNK_ROWS}`;
      if (error instanceof SparkError) error.message = error.message.replace(/at index (\d+)/, whole);
      throw error;
    }
  };
  const rows: unknown[] = [];
  for await (const row of data as AsyncIterable<unknown>) {
    onRow();
    if (rows.push(row) === chunkRows) tables.push(stored(rows.splice(0)).table);
  }
  const { table, schema } = stored(rows);
  const columns = schema.fields.map(({ dataType }) => ({ type: dataType }));
  return { table: tables.length === 0 ? table : concatTables(columns, [...tables, table]), schema };
}
