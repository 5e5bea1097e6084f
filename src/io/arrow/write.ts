import { tableToIPC } from '@uwdata/flechette';
import type { Table } from '../../columns/table.js';
import type { FormatWriter } from '../format.js';
import { toArrowTable } from './encode.js';

/** Writes Arrow's file form, or its stream form where the name ends in `.arrows`. */
export const write: FormatWriter = ({ fields, options, fileName }) => {
  if (!/^(none|uncompressed)$/i.test(options.get('compression') ?? 'none'))
    throw options.invalid('compression', 'none');
  const format = /\.arrows$/i.test(fileName) ? 'stream' : 'file';
  return {
    extension: '.arrow',
    async *encode(batches) {
      const tables: Table[] = [];
      for await (const batch of batches) tables.push(batch);
      yield tableToIPC(toArrowTable(fields, tables, options.timeZone), { format })!;
    },
  };
};
