import { appendRows, textBytesOf } from './compact.js';
import { sharedInts } from './shared-memory.js';
import type { Steps } from './steps.js';
import type { TextVector } from './table.js';
import { TextsBuilder } from './texts.js';

export type Coded = Pick<TextVector, 'data' | 'dictionary'>;

function number(data: Int32Array, start: number, end: number): void {
  for (let row = start; row < end; row++) data[row] = row;
}

/** The parts with an entry for each row. */
export function* flattenedTexts(parts: readonly TextVector[], length: number): Steps<Coded> {
  let bytes = 0;
  for (const part of parts) {
    bytes += textBytesOf(part);
    yield null;
  }
  const [builder, data] = [new TextsBuilder(length, bytes, true), sharedInts(length)];
  for (const part of parts) {
    number(data, builder.size, builder.size + part.data.length);
    appendRows(part, builder);
    yield null;
  }
  return { data, dictionary: builder.finish() };
}

/** Merging only saves room and time, so `unifiedTexts` takes this place along with the engine's fast paths. */
export const dictionaries = { merge: flattenedTexts };

/** Dictionaries that are smaller than the rows that use them are merged, and others are dropped. */
export function joinedTexts(parts: readonly TextVector[], length: number): Steps<Coded> {
  let entries = 0;
  for (const { starts } of new Set(parts.map(part => part.dictionary))) entries += starts.length;
  return (entries * 2 > length ? flattenedTexts : dictionaries.merge)(parts, length);
}
