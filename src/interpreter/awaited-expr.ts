import { internalError } from '../errors/index.js';
import type { Attribute, Call, Expr } from '../plan/expr.js';
import { rewriteExpr } from '../plan/expr-tree.js';
import type { AwaitedFunction, QueryContext } from '../plan/implementation.js';
import type { Value } from '../values/value.js';
import { type Attempt, Request } from './awaited-calls.js';
import { evaluatorOf, runOf, Slots } from './evaluate.js';

const unreachable = (): never => {
  throw internalError('An expression that is awaited reads another query');
};

/**
 * Evaluates an expression that calls awaited functions. It stops at the first call that has no answer, and starts
 * again when that has come. So a call is made exactly where the expression reaches it: never in a branch that is not
 * taken, and for each element in a lambda. Whatever must not run twice leaves its value among the answers too.
 */
export function awaitedEvaluator(
  expr: Expr,
  columns: readonly Attribute[],
  query: QueryContext,
): { attempt: Attempt<readonly Value[], Value>; callees: AwaitedFunction[] } {
  const callees = new Set<AwaitedFunction>();
  let [answers, next]: [unknown[], number] = [[], 0];
  /** The last call of each function in this row, which an equal one shares: `x.between(a, b)` has `x` twice. */
  const known = new Map<AwaitedFunction, [args: Value[], value: Value]>();

  function asking(callee: AwaitedFunction, mayShare: boolean): (...args: Value[]) => Value {
    callees.add(callee);
    return (...args) => {
      const [earlier, value] = known.get(callee) ?? [];
      if (mayShare && earlier?.length === args.length && earlier.every((arg, i) => Object.is(arg, args[i])))
        return value!;
      if (next === answers.length) throw new Request(callee, args);
      known.set(callee, [args, answers[next] as Value]);
      return answers[next++] as Value;
    };
  }

  function recorded(call: Call): (...args: Value[]) => Value {
    const run = runOf(call, query);
    return (...args) => {
      if (next === answers.length) answers.push(run(...args));
      return answers[next++] as Value;
    };
  }

  const replayable = rewriteExpr(expr, node => {
    if (node.kind !== 'call') return node;
    const { awaited, userCode, nondeterministic, acceptsNull } = node.implementation;
    if (!userCode && !nondeterministic) return node;
    return {
      ...node,
      implementation: { acceptsNull, run: awaited ? asking(awaited, !nondeterministic) : recorded(node) },
    };
  });
  const slots = new Slots();
  const places = columns.map(({ id }) => slots.of(id));
  const evaluate = evaluatorOf(replayable, slots, { now: query.now, outer: unreachable, subquery: unreachable });
  const values = slots.newRow();

  const attempt: Attempt<readonly Value[], Value> = (row, given) => {
    [answers, next] = [given, 0];
    known.clear();
    for (let i = 0; i < places.length; i++) values[places[i]] = row[i];
    try {
      return evaluate(values);
    } catch (thrown) {
      if (thrown instanceof Request) return thrown;
      throw thrown;
    }
  };
  return { attempt, callees: [...callees] };
}
