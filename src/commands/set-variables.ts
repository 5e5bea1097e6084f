import type { Context } from '../analyzer/context.js';
import { unresolvedVariable, variableKey } from '../analyzer/expression/variable.js';
import { analyzeQuery } from '../analyzer/query/analyze-query.js';
import { implicitCast } from '../builtins/coercion/cast.js';
import { rowReaderOf } from '../columns/index.js';
import { AnalysisError, SparkError } from '../errors/index.js';
import { bindingOf, project } from '../plan/build.js';
import type { Plan } from '../plan/plan.js';
import type { SetVariables } from '../syntax/statement.js';
import type { Work } from './result.js';
import { checkDistinctNames } from './tables.js';
import { withDefaults } from './values.js';

/** Every value is computed from the variables as they were. A query with no row gives nulls. */
export function* setVariables({ names, row }: Omit<SetVariables, 'kind'>, context: Context): Work {
  const { state, settings } = context;
  const variables = names.map(name => {
    const variable = state.variables.get(variableKey(name));
    if (variable) return variable;
    throw unresolvedVariable(name);
  });
  checkDistinctNames(variables, context, 'DUPLICATE_ASSIGNMENTS');
  const targets = variables.map(({ type, fallback }) => ({ dataType: type, fallback }));
  const { plan: child, columns } = analyzeQuery(withDefaults(row, targets), context);
  if (columns.length !== variables.length) {
    throw new AnalysisError(
      'ASSIGNMENT_ARITY_MISMATCH',
      `${variables.length} variables were given ${columns.length} values.`,
    );
  }
  const computed = variables.map(({ name, type }, i) =>
    bindingOf(name, implicitCast(columns[i], type, settings, 'ansi')),
  );
  const firstTwo: Plan = { kind: 'limit', child, offset: 0, count: 2, output: columns };
  const rows = yield project(
    firstTwo,
    computed,
    computed.map(({ attribute }) => attribute),
  );
  if (rows.length > 1)
    throw new SparkError('ROW_SUBQUERY_TOO_MANY_ROWS', 'The query that sets variables gave more than one row.');
  const values = rows.length > 0 ? rowReaderOf(rows)(0) : [];
  for (const [index, variable] of variables.entries()) {
    state.variables = state.variables.set(variable.name, { ...variable, value: values[index] ?? null });
  }
}
