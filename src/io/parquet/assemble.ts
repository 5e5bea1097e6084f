import { concatVectors } from '../../columns/concat.js';
import { valuesOf, vectorOf } from '../../columns/index.js';
import type { Vector } from '../../columns/table.js';
import { allRows, NO_ROW, takeOrNull } from '../../columns/take.js';
import type { Value } from '../../values/value.js';
import { mapOf, variantOf } from '../columns/nested.js';
import { checkHeap } from '../limits.js';
import type { Page } from './pages.js';
import { type Leaf, type Levels, leavesOf, type Shape } from './shapes.js';

/** About what the heap gives to one entry of a nested value. */
const ENTRY_BYTES = 64;

const countOf = (pages: readonly Page[]): number => pages.reduce((sum, page) => sum + page.count, 0);

function levelsOf(pages: readonly Page[], kind: keyof Levels, usual: number): Int32Array {
  const levels = new Int32Array(countOf(pages)).fill(usual);
  let at = 0;
  for (const page of pages) {
    if (page[kind]) levels.set(page[kind], at);
    at += page.count;
  }
  return levels;
}

/** A writer gives up its dictionary for a short row group, or when it grows full. The coded pages should stay coded. */
function presentValues(leaf: Leaf, pages: readonly Page[]): Vector {
  const parts = pages.map(page => page.values).filter(({ data }) => data.length > 0);
  const coded = parts.reduce(
    (sum, { layout, data }) => sum + (layout === 'dictionary' ? data.length : -data.length),
    0,
  );
  const asCoded = (part: Vector): Vector =>
    part.layout === 'values'
      ? { layout: 'dictionary', data: allRows(part.data.length), dictionary: part.data as string[], nulls: null }
      : part;
  return concatVectors(leaf.type, leaf.isText && coded > 0 ? parts.map(asCoded) : parts);
}

/** A column that is not nested has an entry for each row. */
export function flatColumn(leaf: Leaf, pages: readonly Page[]): Vector {
  const values = presentValues(leaf, pages);
  if (pages.every(page => !page.defined)) return values;
  const rows = levelsOf(pages, 'defined', 1);
  if (values.layout === 'values' || values.data.length === 0) checkHeap(rows.length * 24);
  for (let row = 0, next = 0; row < rows.length; row++) rows[row] = rows[row] === 1 ? next++ : NO_ROW;
  return takeOrNull([values], rows)[0];
}

/**
 * The values of a shape, one for each slot of the list around it, or for each row. `slots` has that list's levels: an
 * entry starts a slot if it is defined that far, and repeats no deeper. Any leaf inside the shape shows where it is null.
 */
function assemble(shape: Shape, slots: Levels, pagesOf: ReadonlyMap<Leaf, readonly Page[]>): Value[] {
  const [leaf] = leavesOf(shape);
  const pages = pagesOf.get(leaf)!;
  checkHeap(countOf(pages) * ENTRY_BYTES);
  const [defined, repeated] = [levelsOf(pages, 'defined', leaf.defined), levelsOf(pages, 'repeated', 0)];
  const inner = shape.kind === 'list' ? { defined: shape.defined + 1, repeated: shape.repeated + 1 } : slots;
  const parts =
    shape.kind === 'leaf'
      ? [valuesOf(presentValues(leaf, pages))]
      : shape.children.map(child => assemble(child, inner, pagesOf));
  const values: Value[] = [];
  let next = 0;
  for (let entry = 0; entry < defined.length; entry++) {
    if (repeated[entry] <= slots.repeated && defined[entry] >= slots.defined) {
      const slot = values.length;
      if (defined[entry] < shape.defined) values.push(null);
      else if (shape.kind === 'leaf') values.push(parts[0][next++]);
      else values.push(shape.kind === 'list' ? [] : parts.map(part => part[slot]));
    }
    if (shape.kind === 'list' && repeated[entry] <= inner.repeated && defined[entry] >= inner.defined) {
      (values[values.length - 1] as Value[]).push(parts[0][next++]);
    }
  }
  const used = shape.kind === 'struct' ? values.length : next;
  if (parts.some(part => part.length !== used)) throw new RangeError('the parts of a nested column do not agree');
  return finished(shape, values as (Value[] | null)[]);
}

function finished({ type }: Shape, values: (Value[] | null)[]): Value[] {
  if (type.kind === 'variant') return values.map(pair => pair && variantOf(pair[0], pair[1]));
  if (type.kind !== 'map') return values;
  const partOf = (entries: Value[], part: number): Value[] => entries.map(entry => (entry as Value[])[part]);
  return values.map(entries => entries && mapOf(partOf(entries, 0), partOf(entries, 1)));
}

export const nestedColumn = (shape: Shape, pagesOf: ReadonlyMap<Leaf, readonly Page[]>): Vector =>
  vectorOf(shape.type, assemble(shape, { defined: 0, repeated: 0 }, pagesOf));
