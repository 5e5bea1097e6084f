import { checksumOf, fileIn } from '#platform';
import { withRoom } from '../../columns/arrays.js';
import { viewOf } from '../../columns/bytes.js';
import { unreadable } from '../errors.js';
import { uuidText } from '../parquet/leaf-types.js';
import type { DataFile, DeletionVector } from './actions.js';

const Z85 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#';
/** The two forms of a list of Roaring bitmaps: the portable one, and Delta's first, whose sizes are big-endian. */
const [PORTABLE_MARK, FIRST_MARK] = [1681511377, 1681511376];
const [WITHOUT_RUNS, WITH_RUNS] = [12346, 12347];
/** A container covers 65,536 rows. With more than so many set, it is plain bits. */
const MAX_LISTED = 4096;
const CONTAINER_BYTES = 2 ** 13;

const damaged = (): RangeError => new RangeError('its deletion vector is damaged');

function fromZ85(text: string): Uint8Array {
  const view = new DataView(new ArrayBuffer(Math.floor(text.length / 5) * 4));
  for (let group = 0; group * 4 < view.byteLength; group++) {
    const digits = [...text.slice(group * 5, group * 5 + 5)].map(letter => Z85.indexOf(letter));
    if (digits.includes(-1)) throw damaged();
    view.setUint32(
      group * 4,
      digits.reduce((value, digit) => value * 85 + digit),
    );
  }
  return new Uint8Array(view.buffer);
}

/** A 32-bit Roaring bitmap as plain bits, with the number that it states to be set. */
function roaringBits(bytes: Uint8Array): { bits: Uint8Array; count: number } {
  const view = viewOf(bytes);
  const shortAt = (at: number): number => view.getUint16(at, true);
  const hasRuns = shortAt(0) === WITH_RUNS;
  if (!hasRuns && shortAt(0) !== WITHOUT_RUNS) throw damaged();
  const containers = hasRuns ? shortAt(2) + 1 : view.getUint32(4, true);
  const headers = hasRuns ? 4 + Math.ceil(containers / 8) : 8;
  let at = headers + containers * (hasRuns && containers < 4 ? 4 : 8);
  let [bits, count] = [new Uint8Array(0) as Uint8Array, 0];
  for (let index = 0; index < containers; index++) {
    const [start, size] = [shortAt(headers + index * 4) * CONTAINER_BYTES, shortAt(headers + index * 4 + 2) + 1];
    bits = withRoom(bits, start + CONTAINER_BYTES);
    const set = (first: number, last: number): void => {
      for (let row = first; row <= last; row++) bits[start + (row >> 3)] |= 1 << (row & 7);
    };
    if (hasRuns && (bytes[4 + (index >> 3)] >> (index & 7)) & 1) {
      const end = at + 2 + shortAt(at) * 4;
      for (at += 2; at < end; at += 4) set(shortAt(at), shortAt(at) + shortAt(at + 2));
    } else if (size <= MAX_LISTED) {
      for (const end = at + size * 2; at < end; at += 2) set(shortAt(at), shortAt(at));
    } else {
      if (at + CONTAINER_BYTES > bytes.length) throw damaged();
      bits.set(bytes.subarray(at, at + CONTAINER_BYTES), start);
      at += CONTAINER_BYTES;
    }
    count += size;
  }
  return { bits, count };
}

/** No file has the 2^32 rows that a second bitmap would stand for. */
function bitsIn(bytes: Uint8Array, cardinality: number): Uint8Array {
  const view = viewOf(bytes);
  const isPortable = view.getUint32(0, true) === PORTABLE_MARK;
  if (!isPortable && view.getUint32(0) !== FIRST_MARK) throw damaged();
  if (view.getUint32(4, isPortable) !== 1 || (isPortable && view.getUint32(12, true) !== 0)) throw damaged();
  const { bits, count } = roaringBits(bytes.subarray(isPortable ? 16 : 12));
  if (count !== cardinality) throw damaged();
  return bits;
}

async function storedBytes(
  table: string,
  { storageType, pathOrInlineDv: text, offset, sizeInBytes: size }: DeletionVector,
): Promise<Uint8Array> {
  if (storageType === 'i') return fromZ85(text).subarray(0, size);
  if (storageType !== 'u' && storageType !== 'p')
    throw new TypeError(`its deletion vector is of the unknown kind '${storageType}'`);
  const input = await (storageType === 'p'
    ? fileIn(table, text)
    : fileIn(table, `deletion_vector_${uuidText(fromZ85(text.slice(-20)))}.bin`, text.slice(0, -20)));
  // The file starts with its version. Each vector in it has its size before it, and its checksum after.
  const start = offset ?? 1;
  const framed = await input.read(start, start + size + 8);
  const bytes = framed.subarray(4, -4);
  if (
    bytes.length !== size ||
    viewOf(framed).getUint32(0) !== size ||
    viewOf(framed).getUint32(size + 4) !== checksumOf(bytes)
  )
    throw damaged();
  return bytes;
}

/** A bit for each row of a data file, which is set if the row is deleted. */
export async function deletedRows(
  table: string,
  { path, deletionVector: vector }: DataFile,
): Promise<Uint8Array | undefined> {
  if (!vector || vector.cardinality === 0) return undefined;
  try {
    return bitsIn(await storedBytes(table, vector), vector.cardinality);
  } catch (error) {
    throw unreadable(`${path} of ${table}`, error);
  }
}
