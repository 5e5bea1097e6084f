import { AnalysisError } from '../../errors/index.js';
import type { Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { isOrderable } from '../../types/index.js';
import { featuresOf, Has } from './features.js';

const SUBQUERY = 'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY';
const OPERATOR = 'UNSUPPORTED_EXPR_FOR_OPERATOR';

type Refusal = readonly [feature: number, what: string, errorClass: string];

const window = (errorClass = OPERATOR): Refusal => [Has.window, 'a window function', errorClass];
const aggregate = (errorClass = OPERATOR): Refusal => [Has.aggregate, 'an aggregate function', errorClass];
const GENERATOR: Refusal = [Has.generator, 'a generator', 'UNSUPPORTED_GENERATOR.OUTSIDE_SELECT'];
const NESTED_GENERATOR: Refusal = [Has.generator, 'a generator', 'UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS'];
const GROUPING: Refusal = [Has.grouping, 'grouping() without grouping sets', 'UNSUPPORTED_GROUPING_EXPRESSION'];
const OUTER: Refusal = [Has.outer, 'a column of the outer query', `${SUBQUERY}.CORRELATED_REFERENCE`];
const SCALAR: Refusal = [
  Has.correlatedScalar,
  'a correlated scalar subquery',
  `${SUBQUERY}.UNSUPPORTED_CORRELATED_SCALAR_SUBQUERY`,
];
const PREDICATE: Refusal = [
  Has.predicateSubquery,
  'an IN or EXISTS subquery',
  `${SUBQUERY}.UNSUPPORTED_IN_EXISTS_SUBQUERY`,
];
const RANDOM: Refusal = [Has.nondeterministic, 'a nondeterministic function', 'INVALID_NON_DETERMINISTIC_EXPRESSIONS'];
const lateralAlias = (subclass: string): Refusal => [
  Has.lateralAlias,
  'an alias from the same select list',
  `UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_${subclass}`,
];

/** What each place in a query cannot hold, in the order that Spark finds it. */
const REFUSALS = {
  'A select list': [GROUPING],
  'The select list of an aggregation': [OUTER],
  WHERE: [window('_LEGACY_ERROR_TEMP_1034'), GENERATOR, GROUPING, aggregate('INVALID_WHERE_CONDITION')],
  HAVING: [window('_LEGACY_ERROR_TEMP_1034'), GENERATOR],
  'GROUP BY': [
    lateralAlias('GROUP_BY'),
    GROUPING,
    aggregate('GROUP_BY_AGGREGATE'),
    [Has.generator, 'a generator', OPERATOR],
    window(),
    OUTER,
  ],
  'ORDER BY': [GENERATOR, GROUPING, aggregate(), window(), SCALAR, PREDICATE, OUTER],
  'A join condition': [GENERATOR, GROUPING, aggregate(), window(), SCALAR],
  'The condition of an ordinary join': [RANDOM],
  'The condition of a lateral join': [
    [Has.nondeterministic, RANDOM[1], `${SUBQUERY}.LATERAL_JOIN_CONDITION_NON_DETERMINISTIC`],
    PREDICATE,
  ],
  "A generator's argument": [NESTED_GENERATOR, GROUPING, aggregate(), window(), SCALAR, PREDICATE],
  'A generator': [lateralAlias('GENERATOR'), SCALAR, PREDICATE],
  'An assignment': [GENERATOR, GROUPING, aggregate(), window()],
  'An expression': [NESTED_GENERATOR],
  "An aggregate's argument": [
    lateralAlias('AGGREGATE_FUNC'),
    window('_LEGACY_ERROR_TEMP_1033'),
    aggregate('NESTED_AGGREGATE_FUNCTION'),
    [Has.nondeterministic, RANDOM[1], 'AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION'],
  ],
  "An aggregate's FILTER": [
    [Has.nondeterministic, RANDOM[1], 'INVALID_AGGREGATE_FILTER.NON_DETERMINISTIC'],
    aggregate('INVALID_AGGREGATE_FILTER.CONTAINS_AGGREGATE'),
    window('INVALID_AGGREGATE_FILTER.CONTAINS_WINDOW_FUNCTION'),
  ],
  'A window expression': [lateralAlias('WINDOW')],
  'A window': [OUTER],
  'PIVOT or UNPIVOT': [GENERATOR, GROUPING, aggregate(), window(), OUTER],
} satisfies Record<string, readonly Refusal[]>;

export type Clause = keyof typeof REFUSALS;

/** Raises Spark's error when an expression holds what its place does not allow. */
export function checkClause(clause: Clause, expr: Expr, features = featuresOf(expr)): void {
  for (const [feature, what, errorClass] of REFUSALS[clause]) {
    if (!(features & feature)) continue;
    const advice = 'Compute it in a subquery or an earlier step, and use its column.';
    throw new AnalysisError(errorClass, `${clause} cannot hold ${what}, as ${exprText(expr)} does. ${advice}`);
  }
}

export function checkBoolean(condition: Expr, errorClass: string): void {
  if (condition.type.kind === 'boolean') return;
  throw new AnalysisError(
    errorClass,
    `The condition ${exprText(condition)} is ${condition.type.sql}, and not BOOLEAN.`,
  );
}

export function checkOrderable(expr: Expr, errorClass = 'DATATYPE_MISMATCH.INVALID_ORDERING_TYPE'): void {
  if (isOrderable(expr.type)) return;
  throw new AnalysisError(errorClass, `${exprText(expr)} is ${expr.type.sql}, whose values have no order.`);
}
