import { viewOf } from './bytes.js';
import type { Coded } from './concat-texts.js';
import { sharedInts } from './shared-memory.js';
import type { Steps } from './steps.js';
import type { Texts, TextVector } from './table.js';
import { TextTable } from './text-table.js';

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
