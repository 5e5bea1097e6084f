import { viewOf } from './bytes.js';
import { appendRows, textBytesOf } from './compact.js';
import { sharedInts } from './shared-memory.js';
import type { Steps } from './steps.js';
import type { Texts, TextVector } from './table.js';
import { TextTable } from './text-table.js';
import { TextsBuilder } from './texts.js';

type Coded = Pick<TextVector, 'data' | 'dictionary'>;

/** `known` holds 1 + the new entry for each old one that a row has named. */
function recode(part: TextVector, table: TextTable, known: Int32Array, into: Int32Array, offset: number): void {
  const { data } = part;
  const { bytes, starts, ends } = part.dictionary;
  const view = viewOf(bytes);
  for (let row = 0; row < data.length; row++) {
    const entry = data[row];
    if (known[entry] === 0) known[entry] = table.add(view, starts[entry], ends[entry]) + 1;
    into[offset + row] = known[entry] - 1;
  }
}

/** The parts over one dictionary of distinct entries. */
export function* unifiedTexts(parts: readonly TextVector[], length: number): Steps<Coded> {
  const [table, data] = [new TextTable(), sharedInts(length)];
  let [offset, known, last]: [number, Int32Array, Texts?] = [0, data];
  for (const part of parts) {
    if (part.dictionary !== last) known = new Int32Array(part.dictionary.starts.length);
    last = part.dictionary;
    recode(part, table, known, data, offset);
    offset += part.data.length;
    yield null;
  }
  return { data, dictionary: table.entries.finish(true) };
}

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

/** Dictionaries that are smaller than the rows that use them are merged, and others are dropped. */
export function joinedTexts(parts: readonly TextVector[], length: number): Steps<Coded> {
  let entries = 0;
  for (const { starts } of new Set(parts.map(part => part.dictionary))) entries += starts.length;
  return (entries * 2 > length ? flattenedTexts : unifiedTexts)(parts, length);
}
