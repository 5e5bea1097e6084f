import { implicitCast } from '../../builtins/coercion/cast.js';
import { withValue } from '../../builtins/operator/once.js';
import { AnalysisError } from '../../errors/index.js';
import { ONE_ROW, prefix, project } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { isDeterministic, someExpr } from '../../plan/expr-tree.js';
import type { Plan } from '../../plan/plan.js';
import type { CallNode } from '../../syntax/expr.js';
import type { Routine } from '../catalog.js';
import type { Context, Scope } from '../context.js';
import { constantScope } from '../expression/constant.js';
import { featuresOf, Has } from '../expression/features.js';
import { resolve, shownAs } from '../expression/resolve.js';
import { qualified, type Relation, recomputed } from '../relation.js';
import { analyzeSubquery } from '../subquery/correlate.js';
import { bindArguments } from './arguments.js';
import { withArguments, withOuterValues } from './substitute.js';

// A call of a SQL function is replaced by its body, so the optimiser and the engine know nothing of functions.

/** A scalar function's body, over its parameters. */
export function scalarBody({ name, body }: Routine, inside: Scope): Expr {
  if (!('value' in body)) {
    throw new AnalysisError(
      'NOT_A_SCALAR_FUNCTION',
      `${name.at(-1)} is a table function, so it can stand only after FROM.`,
    );
  }
  const value = resolve(body.value, inside);
  if (featuresOf(value) & (Has.aggregate | Has.window | Has.generator)) {
    const message = `${name.at(-1)} can aggregate, generate or use a window only in a subquery.`;
    throw new AnalysisError('USER_DEFINED_FUNCTIONS.CANNOT_CONTAIN_COMPLEX_FUNCTIONS', message);
  }
  return body.type ? implicitCast(value, body.type, inside.context.settings) : value;
}

/** A table function's body, which reads its parameters as outer columns. */
export function tableBody({ name, body }: Routine, inside: Scope): Relation {
  if (!('rows' in body))
    throw new AnalysisError('NOT_A_TABLE_FUNCTION', `${name.at(-1)} gives one value, and not a table.`);
  const { relation } = analyzeSubquery(body.rows, inside);
  const { columns } = body;
  if (!columns) return relation;
  if (columns.length !== relation.columns.length) {
    const message = `${name.at(-1)} names ${columns.length} columns, and its query has ${relation.columns.length}.`;
    throw new AnalysisError('USER_DEFINED_FUNCTIONS.RETURN_COLUMN_COUNT_MISMATCH', message);
  }
  return recomputed(relation, (column, i) => [
    columns[i].name,
    implicitCast(column, columns[i].dataType, inside.context.settings),
  ]);
}

export function callScalar(routine: Routine, node: CallNode, scope: Scope): Expr {
  const { given, values, inside } = bindArguments(routine, node, scope);
  const body = scalarBody(routine, inside);
  const hasSubquery = someExpr(body, ({ kind }) => kind === 'subquery');
  if (hasSubquery && scope.variables) {
    const message = `A lambda cannot call ${node.name}, which holds a subquery. Compute it as a column first.`;
    throw new AnalysisError('UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.HIGHER_ORDER_FUNCTION', message);
  }
  const bound = new Map<number, Expr>();
  const bindFrom = (index: number): Expr => {
    if (index === values.length) return withArguments(body, bound);
    const use = (value: Expr): Expr => {
      bound.set(inside.input.columns[index].id, value);
      return bindFrom(index + 1);
    };
    return hasSubquery ? use(values[index]) : withValue(values[index], use);
  };
  return shownAs(bindFrom(0), given, prefix(routine.name.join('.').toLowerCase()));
}

export function callTable(routine: Routine, node: CallNode, context: Context): Relation {
  const { values, inside } = bindArguments(routine, node, constantScope(context));
  const { plan: right, columns } = tableBody(routine, inside);
  const correlated = inside.input.columns;
  // A random argument is drawn once, in a row that the body is joined to.
  const drawn = values.map((expr, index) => ({ attribute: correlated[index], expr }));
  const plan: Plan = values.every(isDeterministic)
    ? withOuterValues(right, new Map(drawn.map(({ attribute, expr }) => [attribute.id, expr])))
    : {
        kind: 'lateralJoin',
        type: 'inner',
        left: project(ONE_ROW, drawn, correlated),
        right,
        correlated,
        output: columns,
      };
  return qualified({ plan, columns }, routine.name.slice(-1));
}
