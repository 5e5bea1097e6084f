import { AnalysisError } from '../../errors/index.js';
import { widthAt } from './code-points.js';
import { type BytesTest, partsTest, widthOn } from './on-bytes.js';
import { encodeUtf8 } from './utf8.js';

/** The part of a pattern between two `%`: literal texts, with one `_` between each and the next. */
type Segment = string[];

function segmentsOf(pattern: string, escapeChar: string): Segment[] {
  const segments: Segment[] = [['']];
  for (let at = 0; at < pattern.length; at++) {
    const segment = segments[segments.length - 1];
    const isEscaped = pattern[at] === escapeChar;
    const char = pattern[isEscaped ? ++at : at];
    if (isEscaped && char !== '_' && char !== '%' && char !== escapeChar) {
      throw new AnalysisError(
        `INVALID_FORMAT.${char === undefined ? 'ESC_AT_THE_END' : 'ESC_IN_THE_MIDDLE'}`,
        `In the pattern '${pattern}', ${escapeChar} must be followed by %, _ or ${escapeChar}.`,
      );
    }
    if (!isEscaped && char === '%') segments.push(['']);
    else if (!isEscaped && char === '_') segment.push('');
    else segment[segment.length - 1] += char;
  }
  return segments;
}

/** Where a match that starts at the index ends, or -1. */
function matchAt(text: string, segment: Segment, start: number): number {
  let at = start;
  for (let i = 0; i < segment.length; i++) {
    if (i > 0) {
      if (at >= text.length) return -1;
      at += widthAt(text, at);
    }
    if (!text.startsWith(segment[i], at)) return -1;
    at += segment[i].length;
  }
  return at;
}

/** Where the first match from the index on ends, or -1. With `toEnd`, only one that ends the text counts. */
function matchFrom(text: string, segment: Segment, from: number, toEnd: boolean): number {
  for (let at = text.indexOf(segment[0], from); at >= 0; at = text.indexOf(segment[0], at + widthAt(text, at))) {
    const end = matchAt(text, segment, at);
    if (toEnd ? end === text.length : end >= 0) return end;
    if (at === text.length) break;
  }
  return -1;
}

/** Compiles a LIKE pattern. Each segment takes its first match and keeps it, so nothing backtracks. */
export function likeMatcher(pattern: string, escapeChar: string): (text: string) => boolean {
  const [first, ...middle] = segmentsOf(pattern, escapeChar);
  const last = middle.pop();
  if (!last) return first.length === 1 ? text => text === first[0] : text => matchAt(text, first, 0) === text.length;
  return text => {
    let at = matchAt(text, first, 0);
    for (let i = 0; i < middle.length && at >= 0; i++) at = matchFrom(text, middle[i], at, false);
    if (at < 0) return false;
    if (last.length > 1) return matchFrom(text, last, at, true) >= 0;
    return text.length - at >= last[0].length && text.endsWith(last[0]);
  };
}

/** Matches the bytes where they lie. Gives nothing for a pattern with bytes that are not UTF-8. */
export function likeOnBytes(pattern: string, escapeChar: string): BytesTest | undefined {
  const segments = segmentsOf(pattern, escapeChar);
  if (segments.every(segment => segment.length === 1)) return partsTest(segments.flat());
  if (!pattern.isWellFormed()) return undefined;
  const encoded = segments.map(segment => segment.map(encodeUtf8));
  return (view, start, end) => {
    let at = start;
    for (const [index, segment] of encoded.entries()) {
      let found = segmentOn(view, at, end, segment);
      // After a `%`, a segment takes its first match, or for the last one that which ends the text.
      while (index > 0 && at < end && (index + 1 < encoded.length ? found < 0 : found !== end)) {
        at += widthOn(view, at, end);
        found = segmentOn(view, at, end, segment);
      }
      if (found < 0) return false;
      at = found;
    }
    return at === end;
  };
}

/** Like `matchAt`, on bytes. */
function segmentOn(view: DataView, start: number, end: number, segment: readonly Uint8Array[]): number {
  let at = start;
  for (let i = 0; i < segment.length; i++) {
    if (i > 0) {
      if (at >= end) return -1;
      at += widthOn(view, at, end);
    }
    for (const byte of segment[i]) if (at >= end || view.getUint8(at++) !== byte) return -1;
  }
  return at;
}
