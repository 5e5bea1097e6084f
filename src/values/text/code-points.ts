const SURROGATE = /[\ud800-\udbff]/;

/** Whether every code point of the text is one UTF-16 unit, so that JavaScript's indexes are Spark's. */
export const isNarrow = (text: string): boolean => !SURROGATE.test(text);

export function codePointCount(text: string): number {
  if (isNarrow(text)) return text.length;
  let count = 0;
  for (let at = 0; at < text.length; count++) at += widthAt(text, at);
  return count;
}

/** How many UTF-16 units the code point at that index takes. */
export const widthAt = (text: string, at: number): number => (text.codePointAt(at)! > 0xffff ? 2 : 1);

/** The index that lies so many code points after `from`, or the text's end. */
export function skipCodePoints(text: string, count: number, from = 0): number {
  let at = from;
  for (let left = count; left > 0 && at < text.length; left--) at += widthAt(text, at);
  return at;
}

/** The code points from `start` up to `end`, neither of which is negative. */
export function sliceCodePoints(text: string, start: number, end: number): string {
  // Stepping over a few characters costs less than starting a search.
  if (end > 16 && isNarrow(text)) return text.slice(start, end);
  const from = skipCodePoints(text, start);
  return text.slice(from, skipCodePoints(text, end - start, from));
}
