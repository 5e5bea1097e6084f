import { storageOf } from '../../columns/vector.js';
import { internalError } from '../../errors/index.js';
import { type Runtime, runOf } from '../../interpreter/evaluate.js';
import type { Call, Expr, Lambda, Logical } from '../../plan/expr.js';
import type { WholeArithmetic } from '../../plan/implementation.js';
import { missingColumn } from '../../plan/places.js';
import type { DataType } from '../../types/index.js';

/**
 * Source text for a value and for whether it is null. They are kept apart so that a number never shares a variable
 * with null, which would box it.
 */
export interface Code {
  readonly value: string;
  readonly isNull: string;
}

export const NEVER = 'false';

export const boxed = ({ value, isNull }: Code): string => (isNull === NEVER ? value : `(${isNull}?null:${value})`);

export const isTrue = ({ value, isNull }: Code): string => (isNull === NEVER ? value : `(!(${isNull})&&${value})`);

/** The code of a variable that may hold null. */
export const unboxed = (name: string): Code => ({ value: name, isNull: `${name}===null` });

function zeroOf(type: DataType): string {
  const storage = storageOf(type);
  return storage === 'values' ? 'null' : storage === 'boolean' ? 'false' : '0';
}

/** Writes the statements that compute expressions. Literals and functions enter as constants, never as text. */
export class ExprWriter {
  readonly lines: string[] = [];
  /** The values of `c0`, `c1` and so on. */
  readonly constants: unknown[] = [];
  /** The functions called. Loops that call others are compiled apart, so that each call site has one target. */
  readonly callees: string[] = [];
  readonly columns = new Map<number, Code>();
  private names = 0;

  constructor(private readonly runtime: Runtime) {}

  constant(value: unknown): string {
    return `c${this.constants.push(value) - 1}`;
  }

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  write(expr: Expr): Code {
    switch (expr.kind) {
      case 'literal':
        return expr.value === null
          ? { value: 'null', isNull: 'true' }
          : { value: this.constant(expr.value), isNull: NEVER };
      case 'attribute':
        return this.columns.get(expr.id) ?? missingColumn(expr);
      case 'outer':
        return unboxed(`${this.constant(this.runtime.outer(expr.id))}.value`);
      case 'call':
        return this.call(expr);
      case 'and':
      case 'or':
        return this.logical(expr);
      case 'case':
        return this.block(expr.type, (finish, label) => {
          const last = expr.args.length - 1;
          for (let i = 0; i < last; i += 2) {
            this.lines.push(`if(${isTrue(this.write(expr.args[i]))}){`);
            finish(this.write(expr.args[i + 1]));
            this.lines.push(`break ${label};}`);
          }
          finish(this.write(expr.args[last]));
        });
      case 'coalesce':
        return this.block(expr.type, (finish, label) => {
          for (const arg of expr.args) {
            const code = this.write(arg);
            finish(code);
            this.lines.push(`if(!(${code.isNull}))break ${label};`);
          }
        });
      case 'lambda':
        return this.lambda(expr);
      case 'subquery': {
        const list = (args: readonly Expr[]): string => `[${args.map(arg => boxed(this.write(arg)))}]`;
        const run = this.constant(this.runtime.subquery(expr));
        return unboxed(this.keep(`${run}(${list(expr.args)},${list(expr.correlated)})`));
      }
      default:
        throw internalError(`An expression of the kind '${expr.kind}' was left inside a row expression`);
    }
  }

  private keep(source: string): string {
    const name = this.name('v');
    this.lines.push(`const ${name}=${source};`);
    return name;
  }

  /** A block that `body` may break out of. Its value is null unless `finish` is given one that is not. */
  private block(type: DataType, body: (finish: (code: Code) => void, label: string) => void): Code {
    const [value, isNull, label] = [this.name('v'), this.name('n'), this.name('b')];
    this.lines.push(`let ${value}=${zeroOf(type)},${isNull}=true;${label}:{`);
    body(code => this.lines.push(`if(!(${code.isNull})){${value}=${code.value};${isNull}=false;}`), label);
    this.lines.push('}');
    return { value, isNull };
  }

  private call(expr: Call): Code {
    const { acceptsNull, inline, whole } = expr.implementation;
    if (this.isPlain(expr))
      return {
        value: inlined(
          expr,
          expr.args.map(arg => this.write(arg).value),
        ),
        isNull: NEVER,
      };
    return this.block(expr.type, (finish, label) => {
      const args = expr.args.map(arg => {
        const code = this.write(arg);
        if (acceptsNull) return boxed(code);
        if (code.isNull !== NEVER) this.lines.push(`if(${code.isNull})break ${label};`);
        return code.value;
      });
      if (inline && !acceptsNull) return finish({ value: inlined(expr, args), isNull: NEVER });
      this.callees.push(`${expr.name}:${expr.args.map(arg => arg.type.kind)}:${expr.type.kind}`);
      const call = `${this.constant(runOf(expr, this.runtime))}(${args})`;
      finish(unboxed(this.keep(whole ? inDoubles(whole, args, call) : call)));
    });
  }

  /** Whether it is JavaScript operators over values that are never null, which need no statement. */
  isPlain(expr: Expr): boolean {
    if (expr.kind === 'literal') return expr.value !== null;
    if (expr.kind === 'attribute') return this.columns.get(expr.id)?.isNull === NEVER;
    return expr.kind === 'call' && !!expr.implementation.inline && expr.args.every(arg => this.isPlain(arg));
  }

  private logical({ kind, args, type }: Logical): Code {
    const settling = kind === 'or';
    const unknown = this.name('u');
    return this.block(type, (finish, label) => {
      this.lines.push(`let ${unknown}=false;`);
      for (const arg of args) {
        const { value, isNull } = this.write(arg);
        this.lines.push(`if(${isNull})${unknown}=true;else if(${value}===${settling}){`);
        finish({ value: `${settling}`, isNull: NEVER });
        this.lines.push(`break ${label};}`);
      }
      finish({ value: `${!settling}`, isNull: unknown });
    });
  }

  private lambda({ parameters, args: [body] }: Lambda): Code {
    const value = this.name('f');
    const names = parameters.map(({ id }) => {
      const name = this.name('p');
      this.columns.set(id, unboxed(name));
      return name;
    });
    this.lines.push(`const ${value}=(${names})=>{`);
    this.lines.push(`return ${boxed(this.write(body))};};`);
    return { value, isNull: NEVER };
  }
}

function inlined({ implementation: { inline } }: Call, [first, second]: readonly string[]): string {
  if (inline === 'identity') return first;
  if (inline!.startsWith('not ')) return `(!(${first}${inline!.slice(4)}${second}))`;
  return inline === '!' ? `(!${first})` : `(${first}${inline}${second})`;
}

function inDoubles({ operator, factors, limit }: WholeArithmetic, args: readonly string[], otherwise: string): string {
  const [a, b] = args.map((arg, index) => (factors && factors[index] !== 1 ? `(${arg}*${factors[index]})` : arg));
  const size = operator === '*' ? `Math.abs(${a}*${b})` : `Math.abs(${a})+Math.abs(${b})`;
  const areNumbers = args.map(arg => `typeof ${arg}==='number'`).join('&&');
  // Adding zero turns -0 into 0.
  return `${areNumbers}&&${size}<=${limit}?${a}${operator}${b}+0:${otherwise}`;
}
