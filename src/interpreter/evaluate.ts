import { internalError } from '../errors/index.js';
import type { Call, Expr, Lambda, Logical, Subquery } from '../plan/expr.js';
import type { LambdaValue, QueryContext } from '../plan/implementation.js';
import type { Value } from '../values/value.js';

/** Computes an expression for the row whose values lie in `slots`. */
export type Evaluator = (slots: Value[]) => Value;

/** What an expression needs from the query that it runs in. */
export interface Runtime extends QueryContext {
  /** Where the current value of an enclosing query's column is kept. */
  outer(id: number): { readonly value: Value };
  /** A function of a subquery's IN values, then its correlated columns. */
  subquery(subquery: Subquery): (values: Value[], correlated: Value[]) => Value;
}

/** Gives each column and lambda parameter a place in the row. */
export class Slots {
  private readonly places = new Map<number, number>();

  of(id: number): number {
    if (!this.places.has(id)) this.places.set(id, this.places.size);
    return this.places.get(id)!;
  }

  newRow(): Value[] {
    return new Array<Value>(this.places.size).fill(null);
  }
}

type AnyFunction = (...args: unknown[]) => Value;

/** The function that a call runs during one query. */
export function runOf({ implementation }: Call, query: QueryContext): AnyFunction {
  return (implementation.run ?? implementation.start?.(query)) as AnyFunction;
}

/** Turns an expression into closures. The generated row loop must agree with these. */
export function evaluatorOf(expr: Expr, slots: Slots, runtime: Runtime): Evaluator {
  const all = (list: readonly Expr[]): Evaluator[] => list.map(item => evaluatorOf(item, slots, runtime));
  switch (expr.kind) {
    case 'literal':
      return () => expr.value;
    case 'attribute': {
      const slot = slots.of(expr.id);
      return row => row[slot];
    }
    case 'outer': {
      const cell = runtime.outer(expr.id);
      return () => cell.value;
    }
    case 'call':
      return callEvaluator(runOf(expr, runtime), all(expr.args), expr.implementation.acceptsNull === true);
    case 'and':
    case 'or':
      return logicalEvaluator(expr.kind, all(expr.args));
    case 'case':
      return caseEvaluator(all(expr.args));
    case 'coalesce':
      return coalesceEvaluator(all(expr.args));
    case 'lambda':
      return lambdaEvaluator(expr, slots, all(expr.args)[0]);
    case 'subquery': {
      const [run, values, correlated] = [runtime.subquery(expr), all(expr.args), all(expr.correlated)];
      return row =>
        run(
          values.map(value => value(row)),
          correlated.map(column => column(row)),
        );
    }
    default:
      throw internalError(`An expression of the kind '${expr.kind}' was left inside a row expression`);
  }
}

function callEvaluator(run: AnyFunction, args: Evaluator[], acceptsNull: boolean): Evaluator {
  const [first, second] = args;
  if (args.length === 1 && !acceptsNull) {
    return row => {
      const a = first(row);
      return a === null ? null : run(a);
    };
  }
  if (args.length === 2 && !acceptsNull) {
    return row => {
      const a = first(row);
      if (a === null) return null;
      const b = second(row);
      return b === null ? null : run(a, b);
    };
  }
  return row => {
    const values: Value[] = [];
    for (const arg of args) {
      const value = arg(row);
      if (value === null && !acceptsNull) return null;
      values.push(value);
    }
    return run(...values);
  };
}

function logicalEvaluator(kind: Logical['kind'], args: Evaluator[]): Evaluator {
  const settling = kind === 'or';
  return row => {
    let result: Value = !settling;
    for (const arg of args) {
      const value = arg(row);
      if (value === settling) return settling;
      if (value === null) result = null;
    }
    return result;
  };
}

function caseEvaluator(args: Evaluator[]): Evaluator {
  const last = args.length - 1;
  return row => {
    for (let i = 0; i < last; i += 2) if (args[i](row) === true) return args[i + 1](row);
    return args[last](row);
  };
}

function coalesceEvaluator(args: Evaluator[]): Evaluator {
  return row => {
    for (const arg of args) {
      const value = arg(row);
      if (value !== null) return value;
    }
    return null;
  };
}

function lambdaEvaluator({ parameters }: Lambda, slots: Slots, body: Evaluator): Evaluator {
  const places = parameters.map(({ id }) => slots.of(id));
  return row => {
    const apply: LambdaValue = (...args) => {
      for (let i = 0; i < places.length; i++) row[places[i]] = args[i];
      return body(row);
    };
    return apply as unknown as Value;
  };
}

function needsInput(): never {
  throw internalError('A constant expression read its input');
}

/** The value of a foldable expression. */
export function evaluateConstant(expr: Expr, query: QueryContext = { now: Date.now() * 1000 }): Value {
  if (expr.kind === 'literal') return expr.value;
  const slots = new Slots();
  const evaluate = evaluatorOf(expr, slots, { now: query.now, outer: needsInput, subquery: needsInput });
  return evaluate(slots.newRow());
}
