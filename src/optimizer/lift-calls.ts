import { notImplemented } from '../errors/index.js';
import { Request, Traffic } from '../interpreter/awaited-calls.js';
import { awaitedEvaluator } from '../interpreter/awaited-expr.js';
import { awaitedRows } from '../interpreter/awaited-rows.js';
import { bindingOf, conjuncts, extend, filter, literal, logical, project } from '../plan/build.js';
import type { Attribute, Expr } from '../plan/expr.js';
import { mapChildren, referencesOf, replaceExpr, rewriteExpr, sameExpr, someExpr } from '../plan/expr-tree.js';
import type { QueryContext } from '../plan/implementation.js';
import type { Aggregate, Binding, Filter, Join, Plan, Project, RowMapper } from '../plan/plan.js';
import { expressionsOf, mapExpressions, rewritePlan, somePlan } from '../plan/plan-tree.js';
import { BOOLEAN } from '../types/index.js';

const isAwaited = (expr: Expr): boolean =>
  someExpr(expr, node => node.kind === 'call' && node.implementation.awaited !== undefined);

const hasAwaited = (plan: Plan): boolean => expressionsOf(plan).some(isAwaited);

/** Rules out nearly every query in one walk. */
const mayWait = (root: Plan): boolean =>
  somePlan(
    root,
    plan =>
      plan.kind === 'shared' ||
      expressionsOf(plan).some(expr => isAwaited(expr) || someExpr(expr, ({ kind }) => kind === 'subquery')),
  );

/** An input, with the columns that have been added to it for the node above. */
class Input {
  readonly #lifted: Binding[] = [];

  constructor(
    public plan: Plan,
    private readonly query: QueryContext,
    private readonly traffic: Traffic,
  ) {}

  /** Adds a column, through a node that waits if it must. */
  add({ attribute, expr }: Binding): Attribute {
    if (!isAwaited(expr)) {
      this.plan = extend(this.plan, [{ attribute, expr }]);
      return attribute;
    }
    const own = replaceExpr(expr, node => this.#otherQuery(node));
    const child = this.plan;
    const output = [...child.output, attribute];
    const fields = output.map(({ type }) => ({ dataType: type }));
    const mapper: RowMapper = input => {
      const { attempt, callees } = awaitedEvaluator(own, child.output, this.query);
      const extended: Parameters<typeof awaitedRows>[2] = (row, answers) => {
        const value = attempt(row, answers);
        return value instanceof Request ? value : [[...row, value]];
      };
      return awaitedRows(input, fields, extended, callees, this.traffic);
    };
    this.plan = { kind: 'mapRows', child, mapper, waits: true, output };
    return attribute;
  }

  /** The expression, or the column that holds it if it is awaited. */
  lift(expr: Expr): Expr {
    if (!isAwaited(expr)) return expr;
    const rest = replaceExpr(expr, node => this.#lifted.find(each => sameExpr(each.expr, node))?.attribute);
    if (!isAwaited(rest)) return rest;
    const binding = bindingOf('awaited', rest);
    this.#lifted.push({ ...binding, expr });
    return this.add(binding);
  }

  /** Only the engine can run a subquery or read an outer column, so those become columns first. */
  #otherQuery(node: Expr): Expr | undefined {
    if (node.kind !== 'subquery' && node.kind !== 'outer') return undefined;
    return this.add(
      bindingOf(
        'inner',
        mapChildren(node, arg => this.lift(arg)),
      ),
    );
  }
}

type InputOf = (plan: Plan) => Input;

function liftedProject({ child, computed, output }: Project, inputOf: InputOf): Plan {
  const input = inputOf(child);
  for (const binding of computed) input.add(binding);
  return project(input.plan, [], output);
}

/** A condition that is null ends a filter's tests as one that is false does. */
const orFalse = (expr: Expr): Expr => ({
  kind: 'coalesce',
  args: [expr, literal(false, BOOLEAN)],
  type: BOOLEAN,
  nullable: false,
});

function liftedFilter({ child, condition, output }: Omit<Filter, 'kind'>, inputOf: InputOf): Plan {
  const tests = conjuncts(condition);
  const first = tests.findIndex(isAwaited);
  const input = inputOf(filter(child, tests.slice(0, first)));
  const passes = input.lift(logical('and', tests.slice(first).map(orFalse)));
  return { kind: 'filter', child: input.plan, condition: passes, output };
}

/** The keys of a join are computed on their own sides. Other conditions need the pairs of rows. */
function liftedJoin(plan: Join, inputOf: InputOf): Plan {
  const sides = [plan.left, plan.right].map(inputOf);
  const sideOf = (expr: Expr): Input | undefined =>
    sides.find(({ plan }) => [...referencesOf(expr).keys()].every(id => plan.output.some(column => column.id === id)));
  const onSide = (expr: Expr): Expr => sideOf(expr)?.lift(expr) ?? expr;
  const tests = conjuncts(plan.condition).map(test => {
    if (sideOf(test)) return plan.type === 'inner' ? test : onSide(test);
    return test.kind === 'call' ? mapChildren(test, onSide) : test;
  });
  const joined = { ...plan, left: sides[0].plan, right: sides[1].plan, condition: logical('and', tests) };
  const first = tests.findIndex(isAwaited);
  if (first < 0) return joined;
  if (plan.type !== 'inner') {
    throw notImplemented(
      `an async function of both sides in the condition of a ${plan.type} join; filter an inner join by it`,
    );
  }
  const isKey = (test: Expr): boolean => test.kind === 'call' && test.name === '=' && !isAwaited(test);
  const below = tests.filter((test, i) => i < first || isKey(test));
  const output = [...joined.left.output, ...joined.right.output];
  const child = { ...joined, condition: below.length > 0 ? logical('and', below) : undefined, output };
  const condition = logical(
    'and',
    tests.filter(test => !below.includes(test)),
  );
  return liftedFilter({ child, condition, output: plan.output }, inputOf);
}

/** An aggregate's arguments are not needed in the rows that its FILTER leaves out. */
function withGuards(plan: Aggregate): Aggregate {
  const aggregates = plan.aggregates.map(({ attribute, expr }) => {
    const guarded = (arg: Expr): Expr =>
      expr.filter && isAwaited(arg)
        ? { kind: 'case', args: [expr.filter, arg, literal(null, arg.type)], type: arg.type, nullable: true }
        : arg;
    return { attribute, expr: { ...expr, args: expr.args.map(guarded) } };
  });
  return { ...plan, aggregates };
}

function lifted(plan: Plan, inputOf: InputOf): Plan {
  if (plan.kind === 'project') return liftedProject(plan, inputOf);
  if (plan.kind === 'filter') return liftedFilter(plan, inputOf);
  if (plan.kind === 'join') return liftedJoin(plan, inputOf);
  if (!('child' in plan)) throw notImplemented('an async function in the condition of a lateral join; filter its rows');
  const input = inputOf(plan.child);
  if (plan.kind === 'aggregate') for (const { expr } of plan.aggregates) if (expr.filter) input.lift(expr.filter);
  const rest = mapExpressions(plan.kind === 'aggregate' ? withGuards(plan) : plan, expr => input.lift(expr));
  return { ...rest, child: input.plan } as Plan;
}

/** Puts a limit below the calls, so that none is made for a row that it leaves out. */
function limitedFirst(plan: Plan): Plan {
  if (plan.kind !== 'limit' || plan.child.kind !== 'project' || !hasAwaited(plan.child)) return plan;
  const { child, computed } = plan.child;
  return project({ ...plan, child, output: child.output }, computed, plan.output);
}

/**
 * Moves each expression that calls an async function into a node of its own, which can wait. No other rule sees
 * through such a node, so this comes last.
 */
export function liftCalls(root: Plan, query: QueryContext): Plan {
  if (!mayWait(root)) return root;
  const traffic = new Traffic();
  const inputOf: InputOf = plan => new Input(plan, query, traffic);
  const done = new Map<Plan, Plan>();
  const inSubquery = (expr: Expr): Expr => {
    const plan = expr.kind === 'subquery' && whole(expr.plan);
    return plan && plan !== expr.plan ? { ...expr, plan } : expr;
  };
  const step = (given: Plan): Plan => {
    if (given.kind === 'shared' && !given.store?.rows) {
      const source = whole(given.source);
      return source === given.source ? given : { ...given, source };
    }
    const plan = mapExpressions(given, expr => rewriteExpr(expr, inSubquery));
    return hasAwaited(plan) ? lifted(plan, inputOf) : plan;
  };
  function whole(plan: Plan): Plan {
    if (!done.has(plan)) done.set(plan, rewritePlan(rewritePlan(plan, limitedFirst), step));
    return done.get(plan)!;
  }
  return whole(root);
}
