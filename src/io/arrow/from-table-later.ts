import { notImplemented } from '../../errors/index.js';
import type * as eager from './from-table.js';

/** Stands in for the real one in a browser, whose bundle holds no file format until it is used. */
export const fromArrowTable: typeof eager.fromArrowTable = () => {
  throw notImplemented('createDataFrame of an Arrow table outside Node. Use await spark.read.arrow(table)');
};
