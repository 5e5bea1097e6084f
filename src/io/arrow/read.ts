import { CompressionType, getCompressionCodec, setCompressionCodec } from '@uwdata/flechette';
import { SparkError } from '../../errors/index.js';
import { unlz4Frame } from '../codecs/lz4.js';
import { zstdExpander } from '../codecs/zstd.js';
import { combined, wantedBy } from '../combine.js';
import { unreadable } from '../errors.js';
import type { FormatReader, ReadRequest, TypedTable } from '../format.js';
import { checkExpansion, checkHeap } from '../limits.js';
import { contentOf } from '../source/decompress.js';
import { allBytes, type Input, startsWith } from '../source/input.js';
import { fromArrowTable } from './from-table.js';
import { parseArrow } from './ipc.js';
import { verifyArrow } from './verify.js';

const MARKS = [[0xff, 0xff, 0xff, 0xff], Array.from('ARROW1', letter => letter.charCodeAt(0))];

/** Flechette keeps one list of codecs for all its users, so ours are in it only for the call. */
function withCodecs<Result>(unzstd: typeof unlz4Frame, onSize: (size: number) => void, work: () => Result): Result {
  const expanders = [
    [CompressionType.LZ4_FRAME, unlz4Frame],
    [CompressionType.ZSTD, unzstd],
  ] as const;
  const others = expanders.map(([id]) => getCompressionCodec(id));
  for (const [id, expand] of expanders) {
    const decode = (bytes: Uint8Array, size: number): Uint8Array => {
      onSize(size);
      return expand(bytes, size);
    };
    setCompressionCodec(id, { decode, encode: bytes => bytes });
  }
  try {
    return work();
  } finally {
    for (const [index, [id]] of expanders.entries()) setCompressionCodec(id, others[index]!);
  }
}

async function readFile(input: Input, request: ReadRequest): Promise<TypedTable> {
  const bytes = await allBytes(contentOf(input, request.options));
  if (!MARKS.some(mark => startsWith(bytes, mark))) {
    throw new SparkError('FAILED_READ_FILE.NO_HINT', `${input.name} is not Arrow IPC. Check the file and the format.`);
  }
  let total = 0;
  const onSize = (size: number): void => {
    total += size;
    checkExpansion(input.name, bytes.length, total, request.options);
  };
  const entries = verifyArrow(bytes);
  onSize(entries);
  checkHeap(entries * 64);
  const arrow = withCodecs(await zstdExpander(false), onSize, () => parseArrow(bytes));
  request.onColumns?.(arrow.schema.fields.map(({ name }) => name));
  return fromArrowTable(arrow, wantedBy(request), (values, isBoxed) => {
    // Runs and nulls stand for any number of values in a few bytes.
    onSize(values);
    if (isBoxed) checkHeap(values * 32);
  });
}

export const read: FormatReader = async (inputs, request) => {
  const parts: TypedTable[] = [];
  let rows = 0;
  for (const input of inputs) {
    parts.push(await readFile(input, request).catch(error => Promise.reject(unreadable(input.name, error))));
    rows += parts.at(-1)!.table.length;
    request.onRows(rows);
  }
  return combined(inputs, parts, request);
};
