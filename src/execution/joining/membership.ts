import { complete, type Steps } from '../../columns/steps.js';
import { BATCH_ROWS, type Table } from '../../columns/table.js';
import { slicesOf, takeRows } from '../../columns/take.js';
import { nullsOf, readerOf, valueVector } from '../../columns/vector.js';
import type { Attribute } from '../../plan/expr.js';
import { type EqualityKey, equalityKeyOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { keyCoderOf } from '../keys/key-coder.js';

/** A `Set` answers for one value far sooner than a key table does, but holds fewer. */
const MAX_SET_ROWS = 2 ** 20;

type Has = (values: readonly Value[]) => boolean;

/** Whether some row has given values in the columns at `places`. */
function* lookupOf(columns: readonly Attribute[], table: Table, places: readonly number[]): Steps<Has> {
  const own: Table = { length: table.length, vectors: places.map(place => table.vectors[place]) };
  if (table.length > MAX_SET_ROWS) {
    const keys = keyCoderOf(
      places.map(place => columns[place]),
      table.length,
    );
    for (const batch of slicesOf(own, BATCH_ROWS)) {
      yield* keys.add(batch);
      yield null;
    }
    return values =>
      complete(keys.find({ length: 1, vectors: places.map(place => valueVector([values[place]])) }))[0] >= 0;
  }
  const keys = places.map(place => equalityKeyOf(columns[place].type));
  const keyOf = (valueAt: (index: number) => Value): EqualityKey =>
    keys.length === 1 ? keys[0](valueAt(0)) : JSON.stringify(keys.map((key, index) => String(key(valueAt(index)))));
  const [readers, members] = [own.vectors.map(readerOf), new Set<EqualityKey>()];
  for (let row = 0; row < table.length; row++) {
    members.add(keyOf(index => readers[index](row)));
    if ((row & 16383) === 16383) yield null;
  }
  return values => members.has(keyOf(index => values[places[index]]));
}

/**
 * IN, which is null when no row matches but one might have, were it not for a null. The rows are grouped by which of
 * their columns are null, and each group is looked up by the columns that neither side lacks.
 */
export function* membership(columns: readonly Attribute[], table: Table): Steps<(values: Value[]) => Value> {
  const masks = table.vectors.map(nullsOf);
  const all = columns.map((_, place) => place);
  const byPattern = new Map<string, number[]>();
  if (masks.some(mask => mask)) {
    for (let row = 0; row < table.length; row++) {
      const pattern = masks.reduce((text, mask) => text + (mask?.[row] ?? 0), '');
      if (!byPattern.get(pattern)?.push(row)) byPattern.set(pattern, [row]);
      if ((row & 16383) === 16383) yield null;
    }
  }
  const groups = Array.from(byPattern, ([pattern, rows]) => ({
    known: all.filter(place => pattern[place] === '0'),
    rows: takeRows(table, new Int32Array(rows)),
  }));
  if (groups.length === 0 && table.length > 0) groups.push({ known: all, rows: table });
  const lookups = groups.map(() => new Map<string, Has>());
  const full = groups.findIndex(({ known }) => known.length === all.length);
  const isMember = full < 0 ? () => false : yield* lookupOf(columns, groups[full].rows, all);
  return values => {
    const hasNull = values.includes(null);
    if (!hasNull && isMember(values)) return true;
    const mightMatch = groups.some(({ known, rows }, group) => {
      if (group === full && !hasNull) return false;
      const places = known.filter(place => values[place] !== null);
      if (places.length === 0) return true;
      if (!lookups[group].has(`${places}`)) lookups[group].set(`${places}`, complete(lookupOf(columns, rows, places)));
      return lookups[group].get(`${places}`)!(values);
    });
    return mightMatch ? null : false;
  };
}
