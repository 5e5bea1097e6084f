import type { Routine } from '../analyzer/catalog.js';
import { type Context, surroundingsOf } from '../analyzer/context.js';
import { constantScope } from '../analyzer/expression/constant.js';
import { resolve } from '../analyzer/expression/resolve.js';
import { partsText } from '../analyzer/names/lookup.js';
import { tableNameOf } from '../analyzer/query/table.js';
import { bodyScope } from '../analyzer/routine/arguments.js';
import { callScalar, callTable, scalarBody, tableBody } from '../analyzer/routine/call.js';
import { AnalysisError } from '../errors/index.js';
import { someExpr } from '../plan/expr-tree.js';
import type { CreateFunction } from '../syntax/statement.js';
import { checkDistinctNames } from './tables.js';
import { defaultOf } from './values.js';

const invalid = (subclass: string, message: string): Error =>
  new AnalysisError(`USER_DEFINED_FUNCTIONS.${subclass}`, message);

function checkSignature({ parameters, body }: CreateFunction, context: Context): void {
  const columns = ('rows' in body && body.columns) || [];
  checkDistinctNames(parameters, context, 'DUPLICATE_ROUTINE_PARAMETER_NAMES');
  checkDistinctNames(columns, context, 'DUPLICATE_ROUTINE_RETURNS_COLUMNS');
  const required = [...parameters, ...columns].find(({ nullable }) => !nullable);
  if (required) throw invalid('NOT_NULL_ON_FUNCTION_PARAMETERS', `In a function, ${required.name} cannot be NOT NULL.`);
  for (const [index, parameter] of parameters.entries()) {
    if (!parameter.fallback && parameters[index - 1]?.fallback) {
      throw invalid(
        'NOT_A_VALID_DEFAULT_PARAMETER_POSITION',
        `${parameter.name} needs a default, as the parameter before it has one.`,
      );
    }
    if (someExpr(resolve(defaultOf(parameter), constantScope(context)), ({ kind }) => kind === 'subquery')) {
      throw invalid('NOT_A_VALID_DEFAULT_EXPRESSION', `The default of ${parameter.name} cannot hold a subquery.`);
    }
  }
}

/** A temporary function's name, which has one part. */
export function temporaryName(name: readonly string[]): readonly string[] {
  if (name.length === 1) return name;
  throw new AnalysisError(
    'INVALID_SQL_SYNTAX.MULTI_PART_NAME',
    `A temporary function's name has one part, unlike ${partsText(name)}.`,
  );
}

export function createFunction(command: CreateFunction, outside: Context): void {
  const { target, temporary, ifExists, parameters, body, comment } = command;
  const { state } = outside;
  const written = tableNameOf(target, outside);
  const name = temporary ? temporaryName(written) : state.catalog.newName(written, 'permanent');
  const replaced = state.catalog.routines.get(name);
  const key = name.join('.').toLowerCase();
  if (ifExists !== 'replace' && (replaced ?? state.functions.has(key))) {
    if (ifExists === 'ignore') return;
    throw new AnalysisError(
      'ROUTINE_ALREADY_EXISTS',
      `The function ${partsText(name)} already exists. Drop it, or replace it.`,
    );
  }
  const context = { ...outside, parameters: undefined, replaced, permanent: temporary ? undefined : name };
  checkSignature(command, context);
  const routine: Routine = { name, parameters, body, comment, callScalar, callTable, ...surroundingsOf(context) };
  ('rows' in body ? tableBody : scalarBody)(routine, bodyScope(routine, context));
  state.catalog.routines.put(routine);
  state.functions = state.functions.delete(key);
}
