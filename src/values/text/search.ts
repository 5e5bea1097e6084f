import { type Collation, trimTrailingSpaces } from './collation.js';
import { CLUSTER } from './icu-key.js';

/** Where a match starts and ends, in UTF-16 units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** One text, ready to be searched under a collation. The part that is sought is not empty. */
export interface Haystack {
  /** The first match that starts at or after the index. */
  find(part: string, from: number): Span | undefined;
  /** The last match that ends at or before the index. */
  findLast(part: string, until: number): Span | undefined;
}

class ExactHaystack implements Haystack {
  constructor(private readonly text: string) {}

  find(part: string, from: number): Span | undefined {
    const start = this.text.indexOf(part, from);
    return start < 0 ? undefined : { start, end: start + part.length };
  }

  findLast(part: string, until: number): Span | undefined {
    const start = until < part.length ? -1 : this.text.lastIndexOf(part, until - part.length);
    return start < 0 ? undefined : { start, end: start + part.length };
  }
}

/** The smallest pieces of a text that a match may start or end between. */
function searchUnits(text: string, { family }: Collation): string[] {
  return family === 'icu' ? (text.match(CLUSTER) ?? []) : [...text];
}

/** The key of a unit. In a search a space is like any other character, even under RTRIM. */
export function unitKey(unit: string, collation: Collation): string {
  return unit === ' ' && collation.trims ? ' ' : collation.key(unit);
}

/** Searches the keys of the text's units, and takes only the matches that cover whole units. */
class KeyedHaystack implements Haystack {
  private readonly keys: string;
  /** For each place between two keys, the same place in the text. */
  private readonly places = new Map<number, number>();
  /** For each index of the text, the first place between two keys that is not before it. */
  private readonly keyPlaces: number[] = [0];

  constructor(
    text: string,
    private readonly collation: Collation,
  ) {
    let keys = '';
    this.places.set(0, 0);
    for (const unit of searchUnits(text, collation)) {
      keys += unitKey(unit, collation);
      for (let i = 0; i < unit.length; i++) this.keyPlaces.push(keys.length);
      this.places.set(keys.length, this.keyPlaces.length - 1);
    }
    this.keys = keys;
  }

  find(part: string, from: number): Span | undefined {
    const key = this.keyOf(part);
    for (let at = this.keys.indexOf(key, this.keyPlaces[from]); key && at >= 0; at = this.keys.indexOf(key, at + 1)) {
      if (this.coversUnits(at, key)) return this.spanAt(at, key);
    }
    return undefined;
  }

  findLast(part: string, until: number): Span | undefined {
    const key = this.keyOf(part);
    for (let at = this.keyPlaces[until] - key.length; key && at >= 0; at--) {
      if (this.keys.startsWith(key, at) && this.coversUnits(at, key)) return this.spanAt(at, key);
    }
    return undefined;
  }

  private keyOf(part: string): string {
    return searchUnits(part, this.collation)
      .map(unit => unitKey(unit, this.collation))
      .join('');
  }

  private coversUnits(at: number, key: string): boolean {
    return this.places.has(at) && this.places.has(at + key.length);
  }

  private spanAt(at: number, key: string): Span {
    return { start: this.places.get(at)!, end: this.places.get(at + key.length)! };
  }
}

export function haystackOf(text: string, collation: Collation): Haystack {
  return collation.family === 'binary' ? new ExactHaystack(text) : new KeyedHaystack(text, collation);
}

/** The text as a search sees it: under RTRIM, without its last spaces. */
export function significant(text: string, collation: Collation): string {
  return collation.trims ? trimTrailingSpaces(text) : text;
}

/** The pieces between the matches of a delimiter, at most `limit` of them. An empty delimiter matches nothing. */
export function splitOn(
  text: string,
  delimiter: string,
  collation: Collation,
  limit = Number.POSITIVE_INFINITY,
): string[] {
  if (delimiter === '') return [text];
  if (collation.family === 'binary' && limit === Number.POSITIVE_INFINITY) return text.split(delimiter);
  const haystack = haystackOf(text, collation);
  const pieces: string[] = [];
  let from = 0;
  for (
    let span = haystack.find(delimiter, 0);
    span && pieces.length < limit - 1;
    span = haystack.find(delimiter, from)
  ) {
    pieces.push(text.slice(from, span.start));
    from = span.end;
  }
  pieces.push(text.slice(from));
  return pieces;
}
