import { concatVectors } from '../../../columns/concat.js';
import { sliceVector } from '../../../columns/take.js';
import type { Leaf } from '../shapes.js';
import type { Entries, PageReader } from './pages.js';

function rowsStarted(repeated: Int32Array): number {
  let count = 0;
  for (let i = 0; i < repeated.length; i++) if (repeated[i] === 0) count++;
  return count;
}

/** Where the row after so many more starts, or the end of the levels. */
function endOfRows(repeated: Int32Array, start: number, rows: number): number {
  let left = rows;
  for (let i = start; i < repeated.length; i++) if (repeated[i] === 0 && left-- === 0) return i;
  return repeated.length;
}

function joined(leaf: Leaf, parts: readonly Entries[]): Entries {
  if (parts.length === 1) return parts[0];
  const values = concatVectors(
    leaf.type,
    parts.map(part => part.values),
  );
  const levels = (kind: 'defined' | 'repeated'): Int32Array | undefined => {
    if (parts.every(part => !part[kind])) return undefined;
    const all = new Int32Array(values.data.length).fill(leaf[kind]);
    let at = 0;
    for (const part of parts) {
      if (part[kind]) all.set(part[kind], at);
      at += part.values.data.length;
    }
    return all;
  };
  return { values, defined: levels('defined'), repeated: levels('repeated') };
}

/** Hands out the entries of one stored column by whole rows. Within a page, it copies nothing. */
export class Cursor {
  private page: Entries | undefined;
  private at = 0;
  /** The rows that start in the rest of the page. */
  private rows = 0;

  constructor(
    readonly leaf: Leaf,
    private readonly pages: PageReader,
  ) {}

  private get isPageUsed(): boolean {
    return !this.page || this.at === this.page.values.data.length;
  }

  get isAtEnd(): boolean {
    return this.isPageUsed && this.pages.left === 0;
  }

  /** The rows that can be taken from one page, which this decodes if the last is used up. */
  ready(): number {
    if (!this.isPageUsed) return this.rows;
    const page = this.pages.next();
    [this.page, this.at] = [page, 0];
    this.rows = page.repeated ? rowsStarted(page.repeated) : page.values.data.length;
    return this.rows;
  }

  take(count: number): Entries {
    const parts: Entries[] = [];
    // A list may go on in the next page.
    const mayGoOn = (): boolean => this.leaf.repeated > 0 && this.isPageUsed && !this.isAtEnd;
    for (let left = count; left > 0 || mayGoOn(); ) {
      const rows = Math.min(left, this.ready());
      const [{ values, defined, repeated }, start] = [this.page!, this.at];
      const end = repeated ? endOfRows(repeated, start, rows) : start + rows;
      if (end > start) {
        parts.push({
          values: end - start === values.data.length ? values : sliceVector(values, start, end),
          defined: defined?.subarray(start, end),
          repeated: repeated?.subarray(start, end),
        });
      }
      this.at = end;
      this.rows -= rows;
      left -= rows;
    }
    return joined(this.leaf, parts);
  }
}
