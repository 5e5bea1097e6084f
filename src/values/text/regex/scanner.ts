import { notImplemented, SparkError } from '../../../errors/index.js';
import { checkNesting } from '../../../errors/limits.js';
import { propertyClass, rangeClass, shorthandClass } from './classes.js';

const CONTROL_ESCAPES = new Map(Object.entries({ t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 }));

/** Turns each `\Q...\E` into escapes of single characters, which is how Java reads it. */
function withoutQuoting(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted?: string) =>
    quoted === undefined ? whole : quoted.replace(/./gsu, char => `\\x{${char.codePointAt(0)!.toString(16)}}`),
  );
}

/** Reads the characters, escapes and bracketed classes of a pattern in Java's dialect. */
export class RegexScanner {
  private readonly text: string;
  private at = 0;

  constructor(
    private readonly pattern: string,
    /** The letters of the inline flags that are on. */
    public flags: string,
  ) {
    this.text = withoutQuoting(pattern);
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  invalid(reason: string): SparkError {
    return new SparkError(
      'INVALID_PARAMETER_VALUE.PATTERN',
      `'${this.pattern}' is not a regular expression: ${reason}.`,
    );
  }

  /** The next character, past any white space and comments that the flag x hides. */
  peek(): string | undefined {
    if (this.has('x')) this.match(/(?:[ \t-\r]|#[^\n\r]*)+/y);
    return this.text[this.at];
  }

  skip(expected: string): boolean {
    this.peek();
    if (!this.text.startsWith(expected, this.at)) return false;
    this.at += expected.length;
    return true;
  }

  match(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at;
    const found = sticky.exec(this.text);
    if (found) this.at = sticky.lastIndex;
    return found;
  }

  /** A character, an escape that stands for characters, or a bracketed class, as one JavaScript atom. */
  characters(): string {
    const item = this.skip('[') ? this.bracketed(1) : this.item();
    if (typeof item === 'string') return item;
    return this.has('i') ? `[${this.range(item, item)}]` : this.range(item, item);
  }

  private range(first: number, last: number): string {
    return rangeClass(first, last, !this.has('i') ? 'no' : this.has('u') || this.has('U') ? 'unicode' : 'ascii');
  }

  private bracketed(depth: number): string {
    checkNesting(depth, 'The regular expression');
    const negation = this.match(/\^/y) ? '^' : '';
    const operands = [''];
    // A closing bracket that comes first stands for itself.
    for (let isFirst = true; isFirst || !this.skip(']'); isFirst = false) {
      if (this.peek() === undefined) throw this.invalid('a [ is never closed');
      if (this.skip('&&')) operands.push('');
      else operands[operands.length - 1] += this.skip('[') ? this.bracketed(depth + 1) : this.member();
    }
    const sets = operands.filter(Boolean);
    return `[${negation}${sets.length === 1 ? sets[0] : sets.map(set => `[${set}]`).join('&&')}]`;
  }

  private member(): string {
    const first = this.item();
    if (typeof first === 'string') return first;
    const last = this.peek() === '-' && this.match(/-(?=[^[\]])/y) ? this.item() : first;
    if (typeof last === 'string' || last < first) throw this.invalid('a range of characters runs backwards');
    return this.range(first, last);
  }

  /** A code point, or a class in brackets. */
  private item(): number | string {
    const [char] = this.match(/./suy)!;
    if (char !== '\\') return char.codePointAt(0)!;
    const letter = this.match(/./suy)?.[0];
    if (letter === undefined) throw this.invalid('it ends with a backslash');
    if (!/[a-zA-Z\d]/.test(letter)) return letter.codePointAt(0)!;
    const lower = letter.toLowerCase();
    const set = lower === 'p' ? this.property() : shorthandClass(lower, this.has('U'));
    if (set !== undefined) return `[${letter === lower ? '' : '^'}${set}]`;
    const point = CONTROL_ESCAPES.get(letter) ?? this.numbered(letter);
    if (!(point <= 0x10ffff)) throw this.invalid(`the escape that starts with \\${letter} is malformed`);
    return point;
  }

  private property(): string {
    const found = this.match(/\{([^}]*)\}|(\w)/y);
    const set = found ? propertyClass(found[1] ?? found[2], this.has('U'), this.has('i')) : undefined;
    if (set === undefined) throw this.invalid(`\\p${found?.[0] ?? ''} names no class of characters`);
    return set;
  }

  /** The code point of an escape that gives its number, or NaN. */
  private numbered(letter: string): number {
    const digits = (sticky: RegExp, radix: number): number =>
      Number.parseInt(this.match(sticky)?.[0].replace(/^\W?u?/, '') ?? '', radix);
    if (letter === '0') return digits(/[0-3][0-7]{2}|[0-7]{1,2}/y, 8);
    if (letter === 'x') return digits(/[\da-f]{2}|\{[\da-f]+\}/iy, 16);
    if (letter === 'c') return (this.match(/./sy)?.[0].charCodeAt(0) ?? Number.NaN) ^ 64;
    if (letter === 'N') throw notImplemented('characters given by name, as \\N{...}, in a regular expression');
    const unit = letter === 'u' ? digits(/[\da-f]{4}/iy, 16) : Number.NaN;
    const low = unit >= 0xd800 && unit < 0xdc00 ? digits(/\\ud[c-f][\da-f]{2}/iy, 16) : Number.NaN;
    return Number.isNaN(low) ? unit : String.fromCharCode(unit, low).codePointAt(0)!;
  }
}
