import { SparkError } from '../../errors/index.js';
import type { DataType } from '../../types/index.js';
import { type Zone, zoneOf } from '../datetime/zone.js';
import { ansiAdvice } from '../number/errors.js';
import type { Value } from '../value.js';
import { literalText } from './literal-text.js';
import type { CastMode } from './rules.js';

export interface CastOptions {
  readonly mode: CastMode;
  readonly timeZone: string;
}

/** Converts one value that is not null. Its parameter has the form of the source type. */
export type Convert = (value: never) => Value;

/** One cast, as the code for its target type sees it. */
export class Conversion {
  /** Whether ANSI's rules say which values are bad. */
  readonly strict: boolean;

  constructor(
    readonly from: DataType,
    readonly to: DataType,
    readonly options: CastOptions,
  ) {
    this.strict = options.mode !== 'legacy';
  }

  get zone(): Zone {
    return zoneOf(this.options.timeZone);
  }

  /** Null, or in ANSI mode the error. With `evenWithoutAnsi`, only TRY_CAST gives null. */
  refuse(error: () => Error, evenWithoutAnsi = false): null {
    if (this.options.mode === 'ansi' || (evenWithoutAnsi && !this.strict)) throw error();
    return null;
  }

  invalid(value: Value): null {
    const advice = ansiAdvice('try_cast');
    return this.refuse(
      () => new SparkError('CAST_INVALID_INPUT', `${this.shown(value)} is not a valid ${this.to.sql}. ${advice}`),
    );
  }

  overflow(value: Value, evenWithoutAnsi = false): null {
    const advice = evenWithoutAnsi ? 'Use try_cast to get NULL.' : ansiAdvice('try_cast');
    return this.refuse(
      () => new SparkError('CAST_OVERFLOW', `${this.shown(value)} does not fit in ${this.to.sql}. ${advice}`),
      evenWithoutAnsi,
    );
  }

  private shown(value: Value): string {
    const text = literalText(value, this.from, this.options.timeZone);
    if (this.from.kind !== 'string') return `The ${this.from.sql} value ${text}`;
    return `The text '${text.length > 200 ? `${text.slice(0, 200)}...` : text}'`;
  }
}

/** The function that gives null where `run` raises one of Spark's errors. */
export function nullOnError<Args extends unknown[]>(run: (...args: Args) => Value): (...args: Args) => Value {
  return (...args) => {
    try {
      return run(...args);
    } catch (error) {
      if (error instanceof SparkError) return null;
      throw error;
    }
  };
}
