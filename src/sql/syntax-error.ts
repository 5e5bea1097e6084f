import { ParseError } from '../errors/index.js';

const EXCERPT_RADIUS = 50;

/** An error at an offset in the text, with the line that holds it and a pointer beneath. */
export function errorAt(text: string, offset: number, errorClass: string, message: string): ParseError {
  const before = text.slice(0, offset);
  const lineStart = before.lastIndexOf('\n') + 1;
  const line = before.split('\n').length;
  const column = offset - lineStart + 1;
  const from = Math.max(lineStart, offset - EXCERPT_RADIUS);
  const excerpt = text
    .slice(from, offset + EXCERPT_RADIUS)
    .split('\n')[0]
    .replaceAll('\t', ' ');
  const pointer = `${' '.repeat(offset - from)}^`;
  return new ParseError(
    errorClass,
    `${message} (line ${line}, column ${column})\n${excerpt}\n${pointer}`,
    line,
    column,
  );
}
