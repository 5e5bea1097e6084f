import { tableFromIPC, tableToIPC } from '@uwdata/flechette';
import type { TypedTable } from '../format.js';
import { toArrowTable } from './encode.js';
import { type AnyArrowTable, fromArrowTable } from './from-table.js';

/** Finds the buffers in Arrow IPC, in its stream or its file form. */
function parseArrow(bytes: Uint8Array): AnyArrowTable {
  // The buffers are read in place, which needs them to be aligned.
  return tableFromIPC(bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes)) as unknown as AnyArrowTable;
}

/** Reads Arrow IPC exactly. The result shares nothing with the bytes. */
export const decodeArrow = (bytes: Uint8Array): TypedTable => fromArrowTable(parseArrow(bytes));

/** Writes an Arrow IPC stream of one batch, in Spark's layouts. Timestamps are labelled with the zone. */
export function encodeArrow({ fields, table }: TypedTable, zone = 'UTC'): Uint8Array {
  return tableToIPC(toArrowTable(fields, [table], zone, Math.max(table.length, 1)), { format: 'stream' })!;
}
