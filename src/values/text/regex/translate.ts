import { notImplemented } from '../../../errors/index.js';
import { checkNesting } from '../../../errors/limits.js';
import { shorthandClass } from './classes.js';
import { RegexScanner } from './scanner.js';

/** A pattern in Java's dialect, compiled by JavaScript's engine. */
export interface JavaRegex {
  /** It is global, so set `lastIndex` before each use. */
  readonly regex: RegExp;
  /** For each of Java's groups, from 0, its index in a match. Atomic groups take up indexes of their own. */
  readonly groups: readonly number[];
  /** The text that the pattern matches, when it is plain text and not empty. */
  readonly literal: string | undefined;
  /** Java's number for each named group. */
  readonly names: ReadonlyMap<string, number>;
}

/** Compiles a pattern. With `ignoresCase`, it starts under the flags i and u. */
export function compileRegex(pattern: string, ignoresCase = false): JavaRegex {
  const isPlain = !ignoresCase && /^(?:[^\\^$.|?*+()[{]|\\\W)+$/.test(pattern);
  const literal = isPlain ? pattern.replace(/\\(\W)/g, '$1') : undefined;
  return { ...new Translator(pattern, ignoresCase ? 'iu' : '').compile(), literal };
}

const LINE_ENDS = '\\n\\r\\x85\\u2028\\u2029';
const NOT_WITHIN_CRLF = '(?<!\\r(?=\\n))';

/** Groups are written with labels, `g1` for Java's first and `a1` for an atomic one, and numbered at the end. */
class Translator extends RegexScanner {
  private groupCount = 0;
  private atomicCount = 0;
  private lookbehinds = 0;
  private jsFlags = 'gv';
  private readonly names = new Map<string, number>();

  compile(): Omit<JavaRegex, 'literal'> {
    if (this.skip('\\G')) this.jsFlags += 'y';
    const labelled = this.alternatives(0);
    if (this.peek() !== undefined) throw this.invalid('a ) closes nothing');
    const indexes = new Map<string, number>([['g0', 0]]);
    const source = labelled
      .replace(/\(\?<(\w+)>/g, (_, label: string) => {
        indexes.set(label, indexes.size);
        return '(';
      })
      .replace(/\\k<(\w+)>/g, (_, label: string) => (indexes.has(label) ? `(?:\\${indexes.get(label)})` : '(?:(?!))'));
    const groups = Array.from({ length: this.groupCount + 1 }, (_, group) => indexes.get(`g${group}`)!);
    try {
      const regex = new RegExp(source, this.jsFlags);
      // The engine finds that a pattern is too large only when it first runs it.
      regex.test('');
      return { regex, groups, names: this.names };
    } catch {
      throw this.invalid('it is too large');
    }
  }

  private alternatives(depth: number): string {
    checkNesting(depth, 'The regular expression');
    let source = '';
    while (this.peek() !== undefined && this.peek() !== ')') {
      source += this.skip('|') ? '|' : this.quantified(this.atom(depth));
    }
    return source;
  }

  private quantified(atom: string): string {
    this.peek();
    const found = this.match(/[*+?]|\{(\d+)(?:,(\d*))?\}/y);
    if (!found) {
      if (this.peek() === '{') throw this.invalid('a { starts no repetition; write \\{ for the character');
      return atom;
    }
    if (found[2] && Number(found[2]) < Number(found[1])) throw this.invalid(`${found[0]} runs backwards`);
    const repeated = `(?:${atom})${found[0]}`;
    if (this.skip('?')) return `${repeated}?`;
    return this.skip('+') ? this.atomic(repeated) : repeated;
  }

  /** JavaScript never backtracks into a lookahead, so what one captures can be matched as a whole. */
  private atomic(source: string): string {
    if (this.lookbehinds > 0) return `(?:${source})`;
    const label = `a${++this.atomicCount}`;
    return `(?=(?<${label}>${source}))\\k<${label}>`;
  }

  private atom(depth: number): string {
    const next = this.peek()!;
    if ('*+?'.includes(next)) throw this.invalid(`${next} has nothing to repeat`);
    if (next === '{') return '';
    if (this.skip('(')) return this.group(depth + 1);
    const lineEnds = this.has('d') ? '\\n' : LINE_ENDS;
    if (this.skip('.')) return this.has('s') ? '[\\s\\S]' : `[^${lineEnds}]`;
    if (this.skip('^')) return this.has('m') ? `(?<![^${lineEnds}])${this.betweenLines()}(?!$)` : '^';
    if (this.skip('$')) return this.has('m') ? `(?![^${lineEnds}])${this.betweenLines()}` : this.lastLineEnd();
    const letter = this.match(/\\([AbBGRXzZk1-9])/y)?.[1];
    return letter ? this.special(letter) : this.characters();
  }

  private betweenLines(): string {
    return this.has('d') ? '' : NOT_WITHIN_CRLF;
  }

  private lastLineEnd(): string {
    return this.has('d') ? '(?=\\n?$)' : `(?=(?:\\r\\n|[${LINE_ENDS}])?$)${NOT_WITHIN_CRLF}`;
  }

  private special(letter: string): string {
    switch (letter) {
      case 'A':
        return '^';
      case 'z':
        return '$';
      case 'Z':
        return this.lastLineEnd();
      case 'R':
        return `(?:\\r\\n|[${shorthandClass('v', false)}])`;
      case 'X':
        return this.atomic('\\r\\n|\\p{RGI_Emoji}|[\\s\\S]\\p{Grapheme_Extend}*');
      case 'G':
        throw notImplemented('\\G anywhere but at the start of a regular expression');
      case 'b':
      case 'B': {
        // As in Java 21, a word is ASCII unless the flag U is on.
        if (!this.has('U')) return `\\${letter}`;
        const word = `[${shorthandClass('w', true)}]`;
        return `(?${letter === 'b' ? '=' : '!'}(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
      }
      default:
        // A reference cannot be made to ignore case on its own, so the whole pattern does.
        if (this.has('i') && !this.jsFlags.includes('i')) this.jsFlags += 'i';
        return `\\k<g${letter === 'k' ? this.namedReference() : this.numberedReference(Number(letter))}>`;
    }
  }

  private namedReference(): number {
    const group = this.names.get(this.match(/<(\w+)>/y)?.[1] ?? '');
    if (group === undefined) throw this.invalid('\\k must name an earlier group');
    return group;
  }

  /** A further digit belongs to the number only if that many groups have been opened. */
  private numberedReference(group: number): number {
    const longer = group * 10 + Number(this.peek()?.match(/\d/)?.[0]);
    return longer <= this.groupCount && this.match(/\d/y) ? this.numberedReference(longer) : group;
  }

  private group(depth: number): string {
    const outerFlags = this.flags;
    const opening = this.opening();
    if (opening === undefined && this.match(/[*+?]/y)) throw this.invalid('flags cannot be repeated');
    if (opening === undefined) return '';
    const looksBehind = Number(opening === '?<=' || opening === '?<!');
    this.lookbehinds += looksBehind;
    const inner = this.alternatives(depth);
    this.lookbehinds -= looksBehind;
    if (!this.skip(')')) throw this.invalid('a ( is never closed');
    this.flags = outerFlags;
    return opening === '?>' ? this.atomic(inner) : `(${opening}${inner})`;
  }

  /** What follows a group's parenthesis, or `undefined` for flags that hold to the end of the enclosing group. */
  private opening(): string | undefined {
    const kind = this.match(/\?(?:[=!>]|<[=!])/y)?.[0];
    if (kind) return kind;
    const name = this.match(/\?<([a-zA-Z][a-zA-Z\d]*)>/y)?.[1];
    if (name !== undefined) {
      if (this.names.has(name)) throw this.invalid(`two groups are called ${name}`);
      this.names.set(name, this.groupCount + 1);
    }
    if (name !== undefined || this.peek() !== '?') return `?<g${++this.groupCount}>`;
    const found = this.match(/\?([idmsuxUc]*)(?:-([idmsuxUc]*))?([:)])/y);
    if (!found) throw this.invalid('(? starts no kind of group that Java has');
    this.flags = [...new Set(this.flags + found[1])].filter(flag => !found[2]?.includes(flag)).join('');
    return found[3] === ':' ? '?:' : undefined;
  }
}
