import { checkNesting } from '../../errors/limits.js';
import { type Json, JsonNumber, JsonObject, type JsonSyntax, type Sourced } from './json.js';

/** The first value in the text, or `undefined` when it is malformed. As in Spark, what follows the value is not read. */
export function parseJson(text: string, syntax: JsonSyntax = {}): Json | undefined {
  return new JsonParser(text, syntax).next();
}

const ESCAPES = new Map(
  Object.entries({ b: '\b', t: '\t', n: '\n', f: '\f', r: '\r', '"': '"', '/': '/', '\\': '\\' }),
);
const NOT_A_NUMBER = /NaN|[+-]?Infinity|[+-]INF/y;
const BARE_NAME = /[\p{ID_Continue}$@#*+-]+/uy;
const COMMENT = /\/\/[^\n\r]*|\/\*[\s\S]*?\*\//y;
const WORD_PART = /[\p{ID_Continue}$]/u;

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
const isSpace = (code: number): boolean => code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;

/** Reads the values in a text one after another. Bad input is common in data, so it gives `undefined` and never throws. */
export class JsonParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly syntax: JsonSyntax,
  ) {}

  /** Whether only white space is left. */
  get done(): boolean {
    return Number.isNaN(this.peek());
  }

  next(): Json | undefined {
    const value = this.value(0);
    const runsOn = value instanceof JsonNumber && this.at < this.text.length && !isSpace(this.text.charCodeAt(this.at));
    return runsOn ? undefined : value;
  }

  /** The next character that is neither white space nor a comment. */
  private peek(): number {
    for (;;) {
      const code = this.text.charCodeAt(this.at);
      if (isSpace(code)) this.at++;
      else if (code !== 0x2f || !this.syntax.comments || this.match(COMMENT) === undefined) return code;
    }
  }

  private skip(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private value(depth: number): Json | undefined {
    const first = this.peek();
    const start = this.at;
    const value = this.valueAt(first, depth);
    if (this.syntax.keepsSource && value && typeof value === 'object') {
      (value as Sourced).source = this.text.slice(start, this.at);
    }
    return value;
  }

  private valueAt(first: number, depth: number): Json | undefined {
    switch (first) {
      case 0x7b:
        return this.object(depth + 1);
      case 0x5b:
        return this.array(depth + 1);
      case 0x22:
      case 0x27:
        return this.string();
      case 0x74:
        return this.word('true', true);
      case 0x66:
        return this.word('false', false);
      case 0x6e:
        return this.word('null', null);
      default:
        return this.number();
    }
  }

  private word(word: string, value: Json): Json | undefined {
    if (!this.text.startsWith(word, this.at)) return undefined;
    this.at += word.length;
    return this.text.charCodeAt(this.at) >= 0x30 && WORD_PART.test(this.text[this.at]) ? undefined : value;
  }

  private object(depth: number): Json | undefined {
    checkNesting(depth, 'The JSON');
    const object = new JsonObject();
    this.at++;
    if (this.skip(0x7d)) return object;
    do {
      const first = this.peek();
      const isBare = this.syntax.unquotedFieldNames && first !== 0x22 && first !== 0x27;
      const key = isBare ? this.match(BARE_NAME) : this.string();
      const value = key !== undefined && this.skip(0x3a) ? this.value(depth) : undefined;
      if (value === undefined) return undefined;
      object.keys.push(key!);
      object.values.push(value);
    } while (this.skip(0x2c));
    return this.skip(0x7d) ? object : undefined;
  }

  private array(depth: number): Json | undefined {
    checkNesting(depth, 'The JSON');
    const items: Json[] = [];
    this.at++;
    if (this.skip(0x5d)) return items;
    do {
      const item = this.value(depth);
      if (item === undefined) return undefined;
      items.push(item);
    } while (this.skip(0x2c));
    return this.skip(0x5d) ? items : undefined;
  }

  private string(): string | undefined {
    const { text } = this;
    const quote = text.charCodeAt(this.at);
    if (quote !== 0x22 && !(quote === 0x27 && this.syntax.singleQuotes)) return undefined;
    let decoded = '';
    let start = this.at + 1;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) {
        this.at = at + 1;
        // An escape may leave half a surrogate pair, which Java writes as a question mark.
        return decoded ? (decoded + text.slice(start, at)).replace(/\p{Cs}/gu, '?') : text.slice(start, at);
      }
      if (code === 0x5c) {
        const escaped = this.escape(at + 1);
        if (escaped === undefined) return undefined;
        decoded += text.slice(start, at) + escaped;
        at += text[at + 1] === 'u' ? 5 : 1;
        start = at + 1;
      } else if (code < 0x20 && !this.syntax.unquotedControlChars) return undefined;
    }
    return undefined;
  }

  private escape(at: number): string | undefined {
    const letter = this.text[at];
    if (letter === 'u') {
      const digits = this.text.slice(at + 1, at + 5);
      return /^[0-9a-fA-F]{4}$/.test(digits) ? String.fromCharCode(Number.parseInt(digits, 16)) : undefined;
    }
    const isLiteral = this.syntax.backslashEscapingAnyCharacter || (letter === "'" && this.syntax.singleQuotes);
    return ESCAPES.get(letter) ?? (isLiteral ? letter : undefined);
  }

  private digits(): boolean {
    const start = this.at;
    while (isDigit(this.text.charCodeAt(this.at))) this.at++;
    return this.at > start;
  }

  private number(): Json | undefined {
    const { text } = this;
    const start = this.at;
    const first = text[start] === '-' ? ++this.at : start;
    if (!this.digits()) {
      this.at = start;
      const word = this.syntax.nonNumericNumbers ? this.match(NOT_A_NUMBER) : undefined;
      return word === undefined ? undefined : new JsonNumber(word.replace('INF', 'Infinity'), false);
    }
    const wholeEnd = this.at;
    const isPadded = text[first] === '0' && wholeEnd > first + 1;
    if (isPadded && !this.syntax.numericLeadingZeros) return undefined;
    if (text[this.at] === '.') {
      this.at++;
      if (!this.digits()) return undefined;
    }
    if (text[this.at] === 'e' || text[this.at] === 'E') {
      this.at += text[this.at + 1] === '+' || text[this.at + 1] === '-' ? 2 : 1;
      if (!this.digits()) return undefined;
    }
    const written = text.slice(start, this.at);
    return new JsonNumber(isPadded ? written.replace(/0+(?=\d)/, '') : written, this.at === wholeEnd);
  }
}
