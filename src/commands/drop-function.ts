import { completed } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { tableNameOf } from '../analyzer/query/table.js';
import { AnalysisError } from '../errors/index.js';
import type { DropFunction } from '../syntax/statement.js';
import { temporaryName } from './create-function.js';

export function dropFunction({ target, temporary, ifExists }: DropFunction, context: Context): void {
  const { state } = context;
  const written = tableNameOf(target, context);
  const name = temporary ? temporaryName(written) : completed(written, 3, state.catalog.current);
  const key = name.join('.').toLowerCase();
  const wasRegistered = state.functions.has(key);
  state.functions = state.functions.delete(key);
  if (state.catalog.routines.remove(name) || wasRegistered || ifExists) return;
  throw new AnalysisError(
    'ROUTINE_NOT_FOUND',
    `There is no ${temporary ? 'temporary' : 'permanent'} function called ${partsText(written)}.`,
  );
}
