import {
  type Relation,
  WriteOperation_SaveTable_TableSaveMethod as SaveMethod,
  WriteOperation_SaveMode as SaveMode,
  type WriteOperation,
} from '../../connect/generated/protocol.js';
import { formatOfPath } from '../../io/formats.js';
import type { WriteRequest } from '../session/backend.js';

const MODES = {
  errorifexists: SaveMode.ERROR_IF_EXISTS,
  append: SaveMode.APPEND,
  overwrite: SaveMode.OVERWRITE,
  ignore: SaveMode.IGNORE,
};

function targetOf({ action, path, table }: WriteRequest): WriteOperation['saveType'] {
  if (action === 'save') return path === undefined ? undefined : { case: 'path', value: path };
  const saveMethod = action === 'saveAsTable' ? SaveMethod.SAVE_AS_TABLE : SaveMethod.INSERT_INTO;
  return { case: 'table', value: { tableName: table, saveMethod } };
}

/** The protocol's command for a call of `df.write`. */
export function writeOperation(input: Relation, request: WriteRequest): WriteOperation {
  const { action, path, format, mode, partitionBy, buckets, sortBy, options } = request;
  return {
    input,
    source: format ?? formatOfPath(path ?? '')?.name,
    saveType: targetOf(request),
    mode: MODES[mode],
    partitioningColumns: [...partitionBy],
    bucketBy: buckets && { numBuckets: buckets.count, bucketColumnNames: [...buckets.columns] },
    sortColumnNames: [...sortBy],
    options: { ...Object.fromEntries(options), ...(action !== 'save' && path !== undefined ? { path } : {}) },
  };
}
