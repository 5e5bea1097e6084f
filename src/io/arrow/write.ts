import { tableToIPC } from '@uwdata/flechette';
import { viewOf } from '../../columns/bytes.js';
import type { Table } from '../../columns/table.js';
import { inSteps } from '../batches.js';
import type { FormatWriter } from '../format.js';
import { toArrowTable } from './encode.js';
import { FlatTable } from './flatbuffer.js';
import { FILE_MARK, STREAM_MARK } from './layout.js';

const STEP_ROWS = 2 ** 15;
const END_OF_STREAM = Uint8Array.of(...STREAM_MARK, 0, 0, 0, 0);
/** The slot of the footer that lists the record batches, and the size of an entry there. */
const [BLOCKS, BLOCK_BYTES] = [3, 24];

type Block = readonly [offset: number, headerLength: number, bodyLength: number];

const footerIn = (file: Uint8Array): Uint8Array =>
  file.subarray(-10 - viewOf(file).getInt32(file.length - 10, true), -10);

/** The end of a file: another's footer, with a new list of blocks after it that its own slot is made to point to. */
function endingOf(footer: Uint8Array, blocks: readonly Block[]): Uint8Array {
  const list = Math.ceil(footer.length / 8) * 8 + 4;
  const size = list + 4 + blocks.length * BLOCK_BYTES;
  const [ending, slot] = [new Uint8Array(size + 10), FlatTable.rootOf(footer).place(BLOCKS)];
  const view = viewOf(ending);
  ending.set(footer);
  view.setInt32(slot, list - slot, true);
  view.setInt32(list, blocks.length, true);
  for (const [index, number] of blocks.flat().entries()) view.setBigInt64(list + 4 + index * 8, BigInt(number), true);
  view.setInt32(size, size, true);
  ending.set(FILE_MARK, size + 4);
  return ending;
}

/**
 * Writes Arrow's file form, or its stream form where the name ends in `.arrows`. Flechette encodes only whole tables,
 * so each batch is made as a file of its own, and cut out of that.
 */
export const write: FormatWriter = ({ fields, options, fileName }) => {
  if (!/^(none|uncompressed)$/i.test(options.get('compression') ?? 'none'))
    throw options.invalid('compression', 'none');
  const isStream = /\.arrows$/i.test(fileName);
  const encoded = (tables: Table[], format: 'file' | 'stream'): Uint8Array =>
    tableToIPC(toArrowTable(fields, tables, options.timeZone), { format })!;
  return {
    extension: '.arrow',
    async *encode(batches) {
      const blocks: Block[] = [];
      let [footer, offset] = [undefined as Uint8Array | undefined, 0];
      for await (const table of inSteps(
        batches,
        fields.map(({ dataType }) => ({ type: dataType })),
        STEP_ROWS,
      )) {
        const file = encoded([table], 'file');
        const [start, header, body] = FlatTable.rootOf(footerIn(file)).longs(BLOCKS, 3, 1);
        if (!footer) {
          [footer, offset] = [footerIn(file).slice(), start];
          yield file.subarray(isStream ? 8 : 0, start);
        }
        yield file.subarray(start, start + header + body);
        blocks.push([offset, header, body]);
        offset += header + body;
      }
      if (!footer) return yield encoded([], isStream ? 'stream' : 'file');
      yield END_OF_STREAM;
      if (!isStream) yield endingOf(footer, blocks);
    },
  };
};
