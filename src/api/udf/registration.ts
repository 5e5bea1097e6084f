import type { SessionState } from '../../analyzer/index.js';
import { checkedText } from '../column/arguments.js';
import type { TypeLike, ValueOfType } from '../typing/ddl.js';
import type { NullOf } from '../typing/rows.js';
import type { Stored } from '../typing/values.js';
import type { UserCode } from './boundary.js';
import { type UdfOptions, type UserDefinedFunction, udf } from './udf.js';
import { checkedFunction, DEFINE, type UserDefined } from './user-function.js';

/** Gives users' functions a name in one session's SQL. */
export class UdfRegistration {
  readonly #state: SessionState;

  constructor(state: SessionState) {
    this.#state = state;
  }

  /** Registers a function made by `udf`, `udaf` or `udtf`, and returns it. */
  register<Made extends UserDefined>(name: string, made: Made): Made;
  /** Registers a JavaScript function, with the further arguments of `udf`, and returns the column function. */
  register<
    Parameters extends readonly unknown[],
    Result,
    const Type extends TypeLike,
    SeesNull extends boolean = false,
  >(
    name: string,
    code: (...args: Parameters) => Result,
    returnType: Type,
    options?: UdfOptions<SeesNull>,
  ): UserDefinedFunction<Parameters, ValueOfType<Type> | NullOf<Stored<Awaited<Result>>>, SeesNull>;
  /** Registers a JavaScript function whose return type is inferred, and returns the column function. */
  register<Parameters extends readonly unknown[], Result, SeesNull extends boolean = false>(
    name: string,
    code: (...args: Parameters) => Result,
    options?: UdfOptions<SeesNull>,
  ): UserDefinedFunction<Parameters, Stored<Result>, SeesNull>;
  register(name: string, code: UserCode | UserDefined, second?: TypeLike | UdfOptions, options?: UdfOptions): unknown {
    const key = checkedText(name, "A function's name").toLowerCase();
    checkedFunction(code, `The function to register as ${name}`);
    const made = DEFINE in code ? code : udf(code, second as TypeLike, options).withName(name);
    this.#state.functions = this.#state.functions.set(key, made[DEFINE](name));
    return made;
  }
}
