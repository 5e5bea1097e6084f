import { compareRuns, sameBytes } from '../../columns/byte-runs.js';
import { viewOf } from '../../columns/bytes.js';
import { storageOf } from '../../columns/vector.js';
import { internalError } from '../../errors/index.js';
import { type Runtime, runOf } from '../../interpreter/evaluate.js';
import type { Attribute, Call, Expr, Lambda, Literal, Logical } from '../../plan/expr.js';
import type { WholeArithmetic } from '../../plan/implementation.js';
import { missingColumn } from '../../plan/places.js';
import type { DataType } from '../../types/index.js';
import { fitsLong } from '../../values/long.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Long } from '../../values/value.js';
import { boxed, type Code, eitherNull, isTrue, NEVER, SourceWriter, unboxed } from './code.js';

function once<Result>(make: () => Result): () => Result {
  let made: Result | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

function zeroOf(type: DataType): string {
  const storage = storageOf(type);
  return storage === 'values' ? 'null' : storage === 'boolean' ? 'false' : '0';
}

/** Writes the statements that compute expressions. */
export class ExprWriter extends SourceWriter {
  columns = new Map<number, Code>();

  constructor(private readonly runtime: Runtime) {
    super();
  }

  private literal({ value, type }: Literal): Code {
    if (value === null) return { value: 'null', isNull: 'true' };
    const code = { value: this.constant(value), isNull: NEVER };
    if (typeof value === 'string') {
      const bytes = (): Uint8Array => encodeUtf8(value);
      return { ...code, run: [this.bound(once(() => viewOf(bytes()))), '0', this.bound(once(() => bytes().length))] };
    }
    if (storageOf(type) !== 'long' || !fitsLong(value as Long)) return code;
    const word = (shift: bigint): string =>
      this.bound(once(() => Number(BigInt.asIntN(32, BigInt(value as Long) >> shift))));
    return { ...code, words: [word(0n), word(32n)] };
  }

  write(expr: Expr): Code {
    switch (expr.kind) {
      case 'literal':
        return this.literal(expr);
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

  /** A block that `body` may break out of. Its value is null unless `finish` is given one that is not. */
  private block(type: DataType, body: (finish: (code: Code) => void, label: string) => void): Code {
    const [value, isNull, label] = [this.name('v'), this.name('n'), this.name('b')];
    this.lines.push(`let ${value}=${zeroOf(type)},${isNull}=true;${label}:{`);
    body(code => this.lines.push(`if(!(${code.isNull})){${value}=${code.value};${isNull}=false;}`), label);
    this.lines.push('}');
    return { value, isNull };
  }

  /** A call that reads a column's bytes, words or fields where they lie. */
  private inPlace(expr: Call): Code | undefined {
    const { inline, onBytes, byteOrder, acceptsNull } = expr.implementation;
    const isStored = (arg: Expr): boolean =>
      arg.kind === 'attribute' ||
      (arg.kind === 'call' && arg.name === 'get field' && isStored(arg.args[0]) && !!this.inPlace(arg));
    const [first, second] = expr.args
      .slice(0, 2)
      .map(arg => (isStored(arg) || arg.kind === 'literal' ? this.peek(arg) : undefined));
    if (!first) return undefined;
    if (expr.name === 'isnull' || expr.name === 'isnotnull')
      return expr.implementation.userCode
        ? undefined
        : { value: `(${expr.name === 'isnull' ? '' : '!'}(${first.isNull}))`, isNull: NEVER };
    if (acceptsNull) return undefined;
    if (expr.name === 'get field' && expr.args[0].type.kind === 'struct')
      return first.field?.((expr.args[1] as Literal).value as number);
    const isNull = eitherNull(first.isNull, second?.isNull ?? NEVER);
    if (onBytes && first.run) {
      this.callees.push(`${expr.name}:bytes`);
      return { value: `${this.constant(onBytes)}(${first.run})`, isNull: first.isNull };
    }
    if (byteOrder && first.run && second?.run) {
      const [[a, aStart, aEnd], [b, bStart, bEnd]] = [first.run, second.run];
      if (!byteOrder.endsWith('=='))
        return { value: `(${this.constant(compareRuns)}(${first.run},${second.run})${byteOrder}0)`, isNull };
      const same = `(${aEnd}-${aStart}===${bEnd}-${bStart}&&${this.constant(sameBytes)}(${a},${aStart},${b},${bStart},${bEnd}-${bStart}))`;
      return { value: byteOrder === '===' ? same : `(!${same})`, isNull };
    }
    if (!first.words || !second?.words || !/^[=!]==|^[<>]/.test(inline ?? '')) return undefined;
    const [[aLow, aHigh], [bLow, bHigh]] = [first.words, second.words];
    return { value: `(${aHigh}===${bHigh}?(${aLow}>>>0)${inline}(${bLow}>>>0):${aHigh}${inline}${bHigh})`, isNull };
  }

  /** The code of a literal, a column or a column's field, which needs no statement. */
  private peek(expr: Expr): Code | undefined {
    if (expr.kind === 'call') return this.inPlace(expr);
    return expr.kind === 'literal' ? this.literal(expr) : this.columns.get((expr as Attribute).id);
  }

  private call(expr: Call): Code {
    const { acceptsNull, inline, whole } = expr.implementation;
    const direct = this.inPlace(expr);
    if (direct) return direct;
    if (inline && !acceptsNull && expr.args.every(arg => this.isSimple(arg))) {
      const args = expr.args.map(arg => this.write(arg));
      return {
        value: inlined(
          expr,
          args.map(arg => arg.value),
        ),
        isNull: eitherNull(...args.map(arg => arg.isNull)),
      };
    }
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

  /** Whether it is JavaScript operators over columns and literals, which need no statement and cannot fail. */
  isSimple(expr: Expr): boolean {
    if (expr.kind === 'literal' || expr.kind === 'attribute') return true;
    return expr.kind === 'call' && !!expr.implementation.inline && expr.args.every(arg => this.isSimple(arg));
  }

  private logical({ kind, args, type }: Logical): Code {
    const settling = kind === 'or';
    const unknown = this.name('u');
    return this.block(type, (finish, label) => {
      this.lines.push(`let ${unknown}=false;`);
      for (const arg of args) {
        const { value, isNull } = this.write(arg);
        this.lines.push(`if(${isNull})${unknown}=true;else if(${settling ? '' : '!'}${value}){`);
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
