import { ParseError, SparkError } from '../errors/index.js';
import { checkNesting } from '../errors/limits.js';
import type { Settings } from '../values/settings.js';
import { type Token, tokenize } from './lexer.js';
import { errorAt } from './syntax-error.js';

/** A set of keywords, written with spaces between them. */
export const keywords = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** A place in a list of tokens. The grammar is written as functions over it, and never goes back. */
export class Cursor {
  /** The position of the next `?`. */
  parameterCount = 0;
  /** How often each one-part table name has been read so far, in lower case. */
  readonly tableReads = new Map<string, number>();
  private readonly tokens: Token[];
  private closers?: Map<number, number>;
  private index = 0;
  private depth = 0;

  constructor(
    readonly text: string,
    readonly settings: Settings,
  ) {
    this.tokens = tokenize(text, settings.ansi && settings.flag('spark.sql.ansi.doubleQuotedIdentifiers'));
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  /** The keyword or symbol so many tokens ahead. */
  key(ahead = 0): string {
    return this.peek(ahead).key;
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.index++;
    return token;
  }

  /** Whether these keywords or symbols come next. */
  at(...keys: string[]): boolean {
    return keys.every((key, ahead) => this.key(ahead) === key);
  }

  /** Steps over these keywords or symbols, if they come next. */
  take(...keys: string[]): boolean {
    if (!this.at(...keys)) return false;
    this.index += keys.length;
    return true;
  }

  /** Steps over one of these, and says which. */
  takeAny<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.find(key => this.take(key));
  }

  /** Steps over all that is left. */
  skipRest(): void {
    this.index = this.tokens.length - 1;
  }

  /** Steps over a part in parentheses, if one comes next. */
  skipParentheses(): void {
    if (this.at('(')) this.index = Math.min(this.index + this.pastParentheses(0), this.tokens.length - 1);
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.take(key)) throw this.unexpected(key);
  }

  expectAny<Key extends string>(...keys: Key[]): Key {
    const key = this.takeAny(...keys);
    if (key === undefined) throw this.unexpected(keys.join(' or '));
    return key;
  }

  expectEnd(): void {
    if (this.peek().kind !== 'end') throw this.unexpected('the end of the text');
  }

  /** Steps over the `>` that closes a type, which may be the start of a longer symbol such as `>>`. */
  expectCloseAngle(): void {
    const { key, start } = this.peek();
    if (key.length < 2 || key[0] !== '>') this.expect('>');
    else this.tokens[this.index] = { kind: 'symbol', text: key.slice(1), key: key.slice(1), start: start + 1 };
  }

  /** How far ahead the token after the matching `)` is, for a `(` so many tokens ahead. */
  pastParentheses(ahead: number): number {
    this.closers ??= matchParentheses(this.tokens);
    return (this.closers.get(this.index + ahead) ?? this.tokens.length) + 1 - this.index;
  }

  /** The next so many tokens, as a text that case and spacing do not change. Each `?` differs from every other. */
  spelling(count: number): string {
    const tokens = this.tokens.slice(this.index, this.index + count);
    return tokens.map(({ key, text, start }) => (key === '?' ? `?${start}` : key || text)).join(' ');
  }

  /** One or more items with commas between them. */
  list<Item>(item: (cursor: Cursor) => Item, separator = ','): Item[] {
    const items = [item(this)];
    while (this.take(separator)) items.push(item(this));
    return items;
  }

  parenthesized<Inner>(inner: (cursor: Cursor) => Inner): Inner {
    this.expect('(');
    const result = inner(this);
    this.expect(')');
    return result;
  }

  parenthesizedList<Item>(item: (cursor: Cursor) => Item, mayBeEmpty = false): Item[] {
    return mayBeEmpty && this.take('(', ')') ? [] : this.parenthesized(() => this.list(item));
  }

  /** Reads a part that may hold another of its kind, within the limit on nesting. */
  nested<Inner>(inner: (cursor: Cursor) => Inner): Inner {
    checkNesting(++this.depth, 'The SQL text');
    const result = inner(this);
    this.depth--;
    return result;
  }

  /** Gives a token's place to the errors that `compute` throws. */
  located<Result>(token: Token, compute: () => Result): Result {
    try {
      return compute();
    } catch (error) {
      if (!(error instanceof SparkError) || error instanceof ParseError) throw error;
      throw this.error(error.errorClass, error.message.slice(error.errorClass.length + 3), token);
    }
  }

  error(errorClass: string, message: string, token = this.peek()): ParseError {
    return errorAt(this.text, token.start, errorClass, message);
  }

  unexpected(expected: string): ParseError {
    const { kind, text } = this.peek();
    const found = kind === 'end' ? 'the text ends' : `found ${text.slice(0, 40)}`;
    return this.error('PARSE_SYNTAX_ERROR', `Expected ${expected}, but ${found}.`);
  }
}

function matchParentheses(tokens: readonly Token[]): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  for (const [index, { key }] of tokens.entries()) {
    if (key === '(') open.push(index);
    else if (key === ')' && open.length > 0) closers.set(open.pop()!, index);
  }
  return closers;
}
