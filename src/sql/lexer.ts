import { errorAt } from './syntax-error.js';

export interface Token {
  readonly kind: 'word' | 'quoted' | 'number' | 'string' | 'symbol' | 'end';
  /** As written. A quoted name has lost its backticks; a string keeps its quotes. */
  readonly text: string;
  /** A word in upper case, or a symbol. It is empty for the others, so they match no keyword. */
  readonly key: string;
  readonly start: number;
}

const SPACE = /\s*/y;
/** A backslash carries a comment on to the next line. */
const LINE_END = /(?<!\\)\n|\r|$/g;
const NUMBER = /(?:(?:\d+\.\d*|\.\d+|\d+)(?:E[+-]?\d+)?(?:BD|[DF])?|\d+[LSY])(?![\p{L}\w])/iuy;
const WORD = /[\p{L}\w]+/uy;
const SYMBOL = /<=>|>>>|<<|>>|<=|>=|<>|!=|!<|!>|==|\|\||\|>|::|->|=>|\/\*\+|./suy;

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/** Splits SQL into tokens, the last of which is `end`. With `quotesNames`, double quotes hold a name. */
export function tokenize(text: string, quotesNames = false): Token[] {
  const tokens: Token[] = [];
  let inHint = false as boolean;
  for (let start = skipBlanks(text, 0); start < text.length; ) {
    const [scanned, end]: Extent = inHint && text.startsWith('*/', start) ? ['symbol', start + 2] : scan(text, start);
    const kind = quotesNames && text[start] === '"' ? 'quoted' : scanned;
    const written = text.slice(start, end);
    const key = kind === 'word' ? written.toUpperCase() : kind === 'symbol' ? written : '';
    if (key === '/*+' || key === '*/') inHint = key === '/*+';
    tokens.push({ kind, text: kind === 'quoted' ? written.slice(1, -1).replaceAll('``', '`') : written, key, start });
    start = skipBlanks(text, end);
  }
  while (tokens.at(-1)?.key === ';') tokens.pop();
  tokens.push({ kind: 'end', text: '', key: '', start: text.length });
  return tokens;
}

type Extent = [kind: Token['kind'], end: number];

function scan(text: string, start: number): Extent {
  const first = text[start];
  if (first === "'" || first === '"') return ['string', closingQuote(text, start, true)];
  if (first === '`') return ['quoted', closingQuote(text, start, false)];
  const second = text[start + 1];
  if ((first === 'r' || first === 'R') && (second === "'" || second === '"')) {
    const end = text.indexOf(second, start + 2);
    if (end >= 0) return ['string', end + 1];
  }
  const number = matchAt(NUMBER, text, start);
  if (number) return ['number', start + number.length];
  const word = matchAt(WORD, text, start);
  return word ? ['word', start + word.length] : ['symbol', start + matchAt(SYMBOL, text, start)!.length];
}

/** The offset just past the quote that closes the one at `start`. */
export function closingQuote(text: string, start: number, escapes: boolean): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (escapes && text[at] === '\\') at++;
    else if (text[at] === quote) {
      if (escapes || text[at + 1] !== quote) return at + 1;
      at++;
    }
  }
  throw errorAt(text, start, 'PARSE_SYNTAX_ERROR', `This ${quote} is never closed.`);
}

/** The offset of the first thing from there on that is neither white space nor a comment. */
export function skipBlanks(text: string, from: number): number {
  let at = from;
  for (;;) {
    at += matchAt(SPACE, text, at)!.length;
    if (opensComment(text, at)) at = commentEnd(text, at);
    else if (text.startsWith('--', at)) at = lineEnd(text, at);
    else return at;
  }
}

function lineEnd(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.exec(text)!.index;
}

const opensComment = (text: string, at: number): boolean => text.startsWith('/*', at) && text[at + 2] !== '+';

function commentEnd(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if (opensComment(text, at)) depth++;
    else if (!text.startsWith('*/', at)) continue;
    else if (--depth === 0) return at + 2;
    at++;
  }
  throw errorAt(text, start, 'UNCLOSED_BRACKETED_COMMENT', 'This comment is never closed. End it with */.');
}
