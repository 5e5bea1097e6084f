import { checkValueLength } from '../../errors/limits.js';
import { parseJson } from '../../values/json/parse.js';
import { jsonSyntaxOf } from '../../values/json/read.js';
import type { FormatOptions } from '../../values/record/options.js';
import { textOf } from '../source/encoding.js';
import type { Input } from '../source/input.js';
import { linesOf } from '../source/lines.js';

/** The text of one record, and the line and column where it starts. */
export interface RecordText {
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

const [LF, QUOTE, APOSTROPHE, STAR, COMMA, SLASH, BACKSLASH] = [0x0a, 0x22, 0x27, 0x2a, 0x2c, 0x2f, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** Cuts text into its values, or into the items of those that are arrays, without holding more than one of them. */
class ValueSplitter {
  private depth = 0;
  private inList = false;
  /** The character that ends the string or comment that is open, or zero. */
  private closer = 0;
  private previous = 0;
  private line = 1;
  private column = 0;
  private open: { text: string; line: number; column: number } | undefined;

  constructor(private readonly allowsComments: boolean) {}

  split(chunk: string): RecordText[] {
    const records: RecordText[] = [];
    let start = 0;
    const close = (end: number): void => {
      if (this.open) {
        this.open.text += chunk.slice(start, end);
        records.push(this.open);
      }
      this.open = undefined;
    };
    for (let at = 0; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at);
      this.column++;
      if (code === LF) {
        this.line++;
        this.column = 0;
      }
      if (this.isSkipped(code)) continue;
      if (this.depth === 0 && !this.inList && !this.open && code === OPEN_LIST) this.inList = true;
      else if (this.depth === 0 && this.inList && (code === COMMA || code === CLOSE_LIST)) {
        close(at);
        this.inList = code === COMMA;
      } else {
        if (!this.open) {
          this.open = { text: '', line: this.line, column: this.column };
          start = at;
        }
        if (code === QUOTE || code === APOSTROPHE) this.closer = code;
        else if (code === OPEN_LIST || code === OPEN_OBJECT) this.depth++;
        else if ((code === CLOSE_LIST || code === CLOSE_OBJECT) && this.depth > 0 && --this.depth === 0) close(at + 1);
      }
    }
    if (this.open) this.open.text += chunk.slice(start);
    checkValueLength(this.open?.text.length ?? 0, 'One record of the file');
    return records;
  }

  /** What is left at the end of the file. An array that is never closed leaves a record that cannot be read. */
  finish(): RecordText[] {
    const { open, line, column } = this;
    return this.inList ? [{ line, column, ...open, text: `[${open?.text ?? ''}` }] : open ? [open] : [];
  }

  /** Whether a character is white space, or belongs to a string or a comment. */
  private isSkipped(code: number): boolean {
    const { previous, closer } = this;
    const inString = closer === QUOTE || closer === APOSTROPHE;
    this.previous = inString && previous === BACKSLASH ? 0 : code;
    if (closer !== 0) {
      const ends = code === closer && (inString ? previous !== BACKSLASH : closer === LF || previous === STAR);
      if (ends) this.closer = this.previous = 0;
      return true;
    }
    if (!this.allowsComments) return code <= 0x20;
    if (previous !== SLASH || (code !== SLASH && code !== STAR)) return code <= 0x20 || code === SLASH;
    this.closer = code === SLASH ? LF : SLASH;
    this.previous = 0;
    return true;
  }
}

/** A file has a record on each line unless it starts with an array, or with a value that goes on past its first line. */
function spansLines(head: string, options: FormatOptions): boolean {
  const syntax = jsonSyntaxOf(options);
  const [first, second = ''] = head.trimStart().split(/\s*[\r\n]\s*/, 2);
  if (first.startsWith('[') || (syntax.comments && first.startsWith('/'))) return true;
  return first.startsWith('{') && parseJson(first, syntax) === undefined && !/^\{.*\}$/.test(second);
}

/** The records of a JSON file, a batch at a time. */
export async function* recordsOf(input: Input, options: FormatOptions): AsyncGenerator<RecordText[]> {
  const rest = textOf(input, options);
  const { done, value: head } = await rest.next();
  if (done) return;
  const chunks = (async function* () {
    yield head;
    yield* rest;
  })();
  if (options.flag('multiLine', options.get('lineSep') === undefined && spansLines(head, options))) {
    const splitter = new ValueSplitter(options.flag('allowComments'));
    for await (const chunk of chunks) yield splitter.split(chunk);
    yield splitter.finish();
    return;
  }
  let line = 0;
  for await (const lines of linesOf(chunks, options.get('lineSep'))) {
    yield lines.map(text => ({ text, line: ++line, column: 1 })).filter(({ text }) => text.trim() !== '');
  }
}
