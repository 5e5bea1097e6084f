import { inOrder } from './arrays.js';
import { copyBytes, viewOf } from './bytes.js';
import type { NestedVector, TextVector, Vector } from './table.js';
import { take, takeOrNull } from './take.js';
import { TextsBuilder, textVector } from './texts.js';

/** The bytes of the rows' values, each counted as often as it occurs. */
export function textBytesOf({ data, nulls, dictionary: { starts, ends } }: TextVector): number {
  let total = 0;
  for (let row = 0; row < data.length; row++)
    if (nulls === null || nulls[row] === 0) total += ends[data[row]] - starts[data[row]];
  return total;
}

/** Adds an entry for each row, an empty one for a null. */
export function appendRows(vector: TextVector, builder: TextsBuilder): void {
  const { data, nulls } = vector;
  const { bytes, starts, ends } = vector.dictionary;
  builder.reserve(textBytesOf(vector));
  const from = viewOf(bytes);
  const into = builder.view;
  for (let row = 0; row < data.length; row++) {
    if (nulls === null || nulls[row] === 0) {
      const start = starts[data[row]];
      const end = ends[data[row]];
      copyBytes(from, start, end, into, builder.used);
      builder.used += end - start;
    }
    builder.close();
  }
}

/** The vector with the rows' bytes end to end, in order: row `i` is entry `i`, and a null row is empty. */
export function flatTexts(vector: TextVector): TextVector {
  const builder = new TextsBuilder(vector.data.length, 0);
  appendRows(vector, builder);
  return textVector(builder.finish(), vector.data.length, vector.nulls, vector.layout);
}

/** The vector with its children in the order of its rows: row `i` is entry `i`, and a null list is empty. */
export function flatNested(vector: NestedVector): NestedVector {
  const { data, nulls, offsets, children } = vector;
  const { length } = data;
  if (!offsets) {
    const rows = nulls ? data.map((entry, row) => (nulls[row] ? -1 : entry)) : data;
    return {
      ...vector,
      data: inOrder(length),
      children: nulls ? takeOrNull(children, rows) : children.map(child => take(child, rows)),
    };
  }
  const places = new Int32Array(length + 1);
  for (let row = 0; row < length; row++)
    places[row + 1] = places[row] + (nulls?.[row] ? 0 : offsets[data[row] + 1] - offsets[data[row]]);
  const items = new Int32Array(places[length]);
  for (let row = 0; row < length; row++)
    for (let at = places[row], item = offsets[data[row]]; at < places[row + 1]; ) items[at++] = item++;
  return { ...vector, data: inOrder(length), offsets: places, children: children.map(child => take(child, items)) };
}

/** The vector without most of the entries that it does not use, so that keeping it keeps no more than it needs. */
export function compacted(vector: Vector): Vector {
  if ('children' in vector) {
    const entries = vector.offsets ? vector.offsets.length - 1 : (vector.children[0]?.data.length ?? 0);
    const flat = entries > vector.data.length * 1.25 ? flatNested(vector) : vector;
    return { ...flat, children: flat.children.map(compacted) };
  }
  if (vector.layout !== 'text' && vector.layout !== 'binary') return vector;
  const { bytes, starts } = vector.dictionary;
  const held = bytes.length + starts.length * 4;
  if (vector.dictionary.stored || held < 256 || held <= vector.data.length * 5) return vector;
  return held > (textBytesOf(vector) + vector.data.length * 4) * 1.5 ? flatTexts(vector) : vector;
}
