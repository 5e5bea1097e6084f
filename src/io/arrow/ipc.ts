import { tableFromIPC, tableToIPC } from '@uwdata/flechette';
import type { TypedTable } from '../format.js';
import { toArrowTable } from './encode.js';
import { type AnyArrowTable, fromArrowTable } from './from-table.js';

/** Reads Arrow IPC, in its stream or its file form, exactly. The result shares nothing with the bytes. */
export function decodeArrow(bytes: Uint8Array, isWanted?: (name: string) => boolean): TypedTable {
  // Arrow's buffers are read in place, which needs them to be aligned.
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  return fromArrowTable(tableFromIPC(aligned) as unknown as AnyArrowTable, isWanted);
}

/** Writes an Arrow IPC stream of one batch, in Spark's layouts. Timestamps are labelled with the zone. */
export function encodeArrow({ fields, table }: TypedTable, zone = 'UTC'): Uint8Array {
  return tableToIPC(toArrowTable(fields, [table], zone, Math.max(table.length, 1)), { format: 'stream' })!;
}
