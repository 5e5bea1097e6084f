import type { Table, Texts } from '../../columns/table.js';
import { compileFunction } from './compile-function.js';

/**
 * Source text for a value and for whether it is null. They are kept apart so that a number never shares a variable
 * with null, which would box it. The other parts are ways to the value that make no string, bigint or array.
 */
export interface Code {
  readonly value: string;
  readonly isNull: string;
  /** The arguments that name a text's bytes: a view, a start and an end. */
  readonly run?: readonly [view: string, start: string, end: string];
  /** For a text whose dictionary's entries repeat: 1 + its entry, or 0 for null. */
  readonly entry?: { readonly index: string; readonly dictionary: (batch: Table) => Texts };
  /** The two signed words of a 64-bit integer. */
  readonly words?: readonly [low: string, high: string];
  readonly field?: (index: number) => Code;
  /** Where a column that is only passed on lies: the batch is side 0, and each join's build side follows. */
  readonly origin?: { readonly side: number; readonly place: number };
}

export const NEVER = 'false';

export const boxed = ({ value, isNull }: Code): string => (isNull === NEVER ? value : `(${isNull}?null:${value})`);

export const isTrue = ({ value, isNull }: Code): string => (isNull === NEVER ? value : `(!(${isNull})&&${value})`);

/** The code of a variable that may hold null. */
export const unboxed = (name: string): Code => ({ value: name, isNull: `${name}===null` });

export function eitherNull(...tests: string[]): string {
  const open = tests.filter(test => test !== NEVER);
  return open.length ? `(${open.join('||')})` : NEVER;
}

/** A compiled function, and the first argument to call it with for a batch. */
export interface Generated<Rest extends unknown[], Result> {
  readonly run: (bound: readonly unknown[], ...rest: Rest) => Result;
  bind(batch: Table): unknown[];
}

/** The text of one function. Every name, literal and closure enters it as an argument, never as text. */
export class SourceWriter {
  readonly lines: string[] = [];
  /** The functions called. Loops that call others are compiled apart, so that each call site has one target. */
  readonly callees: string[] = [];
  private readonly getters: ((batch: Table) => unknown)[] = [];
  private names = 0;

  /** A variable that holds what `get` gives for each batch. If no line uses it, it costs nothing. */
  bound(get: (batch: Table) => unknown): string {
    return `$${this.getters.push(get) - 1}`;
  }

  constant(value: unknown): string {
    return this.bound(() => value);
  }

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  /** A new constant with the value of some source. */
  keep(source: string): string {
    const name = this.name('v');
    this.lines.push(`const ${name}=${source};`);
    return name;
  }

  /** Gives nothing where the runtime forbids generated code. */
  compile<Rest extends unknown[], Result>(
    parameters: readonly string[],
    body: string,
  ): Generated<Rest, Result> | undefined {
    const used = [...new Set(body.match(/\$\d+/g))];
    const source = `${used.map((name, index) => `const ${name}=bound[${index}];`).join('')}\n${body}`;
    const run = compileFunction<Generated<Rest, Result>['run']>(['bound', ...parameters], source, this.callees.join());
    const getters = used.map(name => this.getters[Number(name.slice(1))]);
    return run && { run, bind: batch => getters.map(get => get(batch)) };
  }
}
