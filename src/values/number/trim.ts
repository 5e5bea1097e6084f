function trimWhile(text: string, isBlank: (unit: number) => boolean): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

const isSpace = (unit: number): boolean => unit <= 0x20;
const isSpaceOrDelete = (unit: number): boolean => unit <= 0x20 || unit === 0x7f;

/** Java's `trim`, which casts to decimals and floats use: everything up to U+0020 goes. */
export const trimSpaces = (text: string): string => trimWhile(text, isSpace);

/** What the other casts trim: U+007F as well. */
export const trimControls = (text: string): string => trimWhile(text, isSpaceOrDelete);
