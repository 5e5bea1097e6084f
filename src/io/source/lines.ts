import { checkValueLength } from '../../errors/limits.js';

/** The lines of a text that comes in chunks, a batch at a time. With no separator, any of LF, CRLF and CR ends a line. */
export async function* linesOf(chunks: AsyncIterable<string>, separator?: string): AsyncGenerator<string[]> {
  const split = (text: string): string[] => text.split(separator ?? (text.includes('\r') ? /\r\n?|\n/ : '\n'));
  let rest = '';
  let wanted = 0;
  for await (const chunk of chunks) {
    rest += chunk;
    checkValueLength(rest.length, 'One line of the file');
    // A long line is looked at again only when it has doubled. A last CR may be half of a CRLF.
    if (rest.length < wanted) continue;
    const held = separator === undefined && rest.endsWith('\r') ? '\r' : '';
    const lines = split(rest.slice(0, rest.length - held.length));
    rest = lines.pop() + held;
    wanted = rest.length * 2;
    yield lines;
  }
  const lines = split(rest);
  yield lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}
