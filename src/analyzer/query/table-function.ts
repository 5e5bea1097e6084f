import type { FunctionDefinition } from '../../builtins/definition.js';
import { rangeArguments } from '../../builtins/query/tables.js';
import { builtin } from '../../builtins/registry.js';
import { AnalysisError } from '../../errors/index.js';
import { ONE_ROW } from '../../plan/build.js';
import type { GeneratorCall } from '../../plan/expr.js';
import type { Plan } from '../../plan/plan.js';
import type { CallNode } from '../../syntax/expr.js';
import type { LateralViewNode, TableFunctionNode } from '../../syntax/sql.js';
import { type Context, type Scope, scopeOver } from '../context.js';
import { bindNode, findFunction, functionOf } from '../expression/call.js';
import { checkClause } from '../expression/clause.js';
import { constantScope, identifierParts } from '../expression/constant.js';
import { featuresOfAll } from '../expression/features.js';
import { type Relation, relationOf, withHidden } from '../relation.js';
import { findRoutine } from '../routine/find.js';
import { generate, generatorColumns } from '../select/generators.js';
import { analyzeQuery } from './analyze-query.js';
import { renamedInOrder } from './columns.js';

function generatorCall(node: CallNode, definition: FunctionDefinition, scope: Scope): GeneratorCall {
  const call = bindNode(node, scope, false, definition) as GeneratorCall;
  checkClause("A generator's argument", call, featuresOfAll(call.args));
  return call;
}

export function tableFunction(node: TableFunctionNode, context: Context): Relation {
  const { names, table, identified } = node;
  const call = identified
    ? { ...node.call, name: identifierParts(identified, constantScope(context)).join('.') }
    : node.call;
  const routine = !call.definition && findRoutine(call.name, context);
  if (routine) {
    const rows = routine.callTable(routine, call, context);
    return names ? renamedInOrder(rows, names, 'NUM_TABLE_VALUE_ALIASES_MISMATCH') : rows;
  }
  const definition = findFunction(call, context);
  if (definition?.kind !== 'generator') {
    throw new AnalysisError('UNRESOLVABLE_TABLE_VALUED_FUNCTION', `There is no table function called ${call.name}.`);
  }
  if (call.args.some(({ kind }) => kind === 'star')) {
    throw new AnalysisError('INVALID_USAGE_OF_STAR_OR_REGEX', `The table function ${call.name} cannot take *.`);
  }
  const input = table ? analyzeQuery(table, context) : relationOf(ONE_ROW);
  const generator = generatorCall(call, definition, scopeOver(input, context));
  const output = generatorColumns(generator, names, 'NUM_TABLE_VALUE_ALIASES_MISMATCH');
  const isRange = definition === builtin('range');
  const plan: Plan = isRange
    ? { kind: 'range', ...rangeArguments(generator.args), output }
    : { ...generate(input.plan, generator, output), output };
  return relationOf(plan);
}

export function lateralView(
  { call, outer, qualifier, names }: LateralViewNode,
  input: Relation,
  context: Context,
): Relation {
  const definition = functionOf(call, context);
  if (definition.kind !== 'generator') {
    const message = `LATERAL VIEW needs a generator such as explode, and ${call.name} is not one.`;
    throw new AnalysisError('UNSUPPORTED_GENERATOR.NOT_GENERATOR', message);
  }
  const bound = generatorCall(call, definition, scopeOver(input, context));
  const generator = { ...bound, outer: outer || bound.outer };
  const added = generatorColumns(generator, names).map(column => ({ ...column, qualifier: [qualifier] }));
  const [columns, { hidden }] = [[...input.columns, ...added], input];
  const output = withHidden({ columns, hidden });
  return { plan: { ...generate(input.plan, generator, added), output }, columns, hidden };
}
