import { AnalysisError } from '../../errors/index.js';
import { literal } from '../../plan/build.js';
import { exprText } from '../../plan/expr-text.js';
import type { NameNode } from '../../syntax/expr.js';
import { type Context, checkLasting, type Found } from '../context.js';
import { partsText } from '../names/lookup.js';
import { shownAs } from './resolve.js';

const keyIn = (name: readonly string[]): string | undefined =>
  /^((system,)?session)?$/i.test(name.slice(0, -1).join()) ? name.at(-1)!.toLowerCase() : undefined;

/** The key of a variable whose name may follow `session` or `system.session`. */
export function variableKey(name: readonly string[]): string {
  const key = keyIn(name);
  if (key !== undefined) return key;
  throw unresolvedVariable(name);
}

export const unresolvedVariable = (name: readonly string[]): Error =>
  new AnalysisError('UNRESOLVED_VARIABLE', `There is no variable called ${partsText(name)}. Make one with DECLARE.`);

/** A variable's present value, which is a constant of the query. */
export function findSessionVariable({ parts, frame }: NameNode, context: Context): Found | undefined {
  for (let length = Math.min(parts.length, 3); length > 0 && frame === undefined; length--) {
    const key = keyIn(parts.slice(0, length));
    const variable = key !== undefined && context.state.variables.get(key);
    if (!variable) continue;
    checkLasting([key], context);
    const value = literal(variable.value, variable.type);
    const written = typeof variable.value === 'string' ? `'${variable.value}'` : exprText(value);
    const text =
      variable.value === null && variable.type.kind !== 'null' ? `CAST(NULL AS ${variable.type.sql})` : written;
    return {
      expr: shownAs(value, [], () => `variablereference(system.session.${key}=${text})`),
      fields: parts.slice(length),
    };
  }
  return undefined;
}
