import { viewOf } from '../../columns/bytes.js';
import { childTypes, isPackable, packed } from '../../columns/pack.js';
import type { NestedVector, NumberVector, TextVector, Vector, WideVector } from '../../columns/table.js';
import { TextsBuilder, textVector } from '../../columns/texts.js';
import { nullsOf, storageOf, valuesOf, valueVector } from '../../columns/vector.js';
import { highOf, widened, wordsOf } from '../../columns/wide.js';
import { containsType, type DataType, DEFAULT_COLLATION, STRING } from '../../types/index.js';
import { equalityKeyOf } from '../../values/ordering.js';
import { doubleWord } from '../sorting/words.js';

type Write = (row: number) => void;

const SIGN = -0x80000000;

/** Whether a type's order and equality follow from no layout, but only from its values. */
export const needsValues = (type: DataType): boolean =>
  containsType(
    type,
    inner =>
      !isPackable(inner) || inner.kind === 'map' || (inner.kind === 'string' && inner.collation !== DEFAULT_COLLATION),
  );

function addByte(out: TextsBuilder, byte: number): void {
  out.reserve(1);
  out.bytes[out.used++] = byte;
}

function addWord(out: TextsBuilder, word: number): void {
  out.reserve(4);
  out.view.setInt32(out.used, word);
  out.used += 4;
}

/** A zero byte is followed by 1, and the end is two zeros. */
function textWriter({ data, dictionary: { bytes, starts, ends } }: TextVector, out: TextsBuilder): Write {
  const view = viewOf(bytes);
  return row => {
    for (let at = starts[data[row]]; at < ends[data[row]]; at++) {
      addByte(out, view.getUint8(at));
      if (bytes[at] === 0) addByte(out, 1);
    }
    addByte(out, 0);
    addByte(out, 0);
  };
}

function longWriter(type: DataType, vector: NumberVector | WideVector, out: TextsBuilder): Write {
  const wide = widened(vector);
  const halves = (type.kind === 'decimal' && type.precision > 18 ? [highOf(wide), wide.data] : [wide.data]).map(
    wordsOf,
  );
  return row => {
    for (let half = 0; half < halves.length; half++) {
      addWord(out, halves[half][2 * row + 1] ^ (half === 0 ? SIGN : 0));
      addWord(out, halves[half][2 * row]);
    }
  };
}

function nestedWriter(type: DataType, { data, offsets, children }: NestedVector, out: TextsBuilder): Write {
  const writers = childTypes(type).map((child, index) => writerOf(child, children[index], out));
  return row => {
    if (!offsets) for (const write of writers) write(data[row]);
    else {
      for (let item = offsets[data[row]]; item < offsets[data[row] + 1]; item++) writers[0](item);
      addByte(out, 0);
    }
  };
}

function valueWriter(type: DataType, vector: Vector, out: TextsBuilder): Write {
  if ('children' in vector) return nestedWriter(type, vector, out);
  if ('dictionary' in vector) return textWriter(vector, out);
  if (storageOf(type) === 'long') return longWriter(type, vector as NumberVector, out);
  const { data } = vector as NumberVector;
  if (storageOf(type) !== 'float64') return row => addWord(out, data[row] ^ SIGN);
  const halves = wordsOf(data instanceof Float64Array ? data : new Float64Array(data));
  return row => {
    addWord(out, doubleWord(halves, row, 0) ^ SIGN);
    addWord(out, doubleWord(halves, row, 1) ^ SIGN);
  };
}

/** A value starts with 1 if it is null and 2 if not, so that both come after the 0 that ends an array. */
function writerOf(type: DataType, vector: Vector, out: TextsBuilder): Write {
  const [{ nulls }, write] = [vector, valueWriter(type, vector, out)];
  return row => {
    addByte(out, nulls?.[row] ? 1 : 2);
    if (!nulls?.[row]) write(row);
  };
}

/** Arrays and structs as runs of bytes that are equal, and sort, as the values do. */
export function orderedBytes(type: DataType, vector: Vector): TextVector {
  const [out, { length }] = [new TextsBuilder(vector.data.length), vector.data];
  const write = writerOf(type, packed(type, vector), out);
  for (let row = 0; row < length; row++) {
    write(row);
    out.close();
  }
  return textVector(out.finish(), length, nullsOf(vector), 'binary');
}

/** Numbers or runs of bytes that are equal exactly where the values are. */
export function keyVector(type: DataType, vector: Vector): Exclude<Vector, NestedVector | { layout: 'values' }> {
  if (needsValues(type)) {
    const keyOf = equalityKeyOf(type);
    // JSON spells out a lone surrogate, which UTF-8 would lose.
    const keys = valuesOf(vector).map(value => (value === null ? null : JSON.stringify(String(keyOf(value)))));
    return packed(STRING, valueVector(keys)) as TextVector;
  }
  return type.kind === 'array' || type.kind === 'struct'
    ? orderedBytes(type, vector)
    : (packed(type, vector) as TextVector);
}
