import { extractValue } from '../../builtins/collection/extract.js';
import { callBuiltin } from '../../builtins/registry.js';
import { literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import type { NameNode } from '../../syntax/expr.js';
import { STRING } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { Found, Scope } from '../context.js';
import { findMetadata } from '../file-columns.js';
import { foreignColumn } from '../names/lineage.js';
import { partsText, unresolvedColumn } from '../names/lookup.js';
import { nameKey } from '../names/same-name.js';
import { AwaitsOuterQuery, findOuter } from '../subquery/outer.js';
import { resolve, shownAs } from './resolve.js';
import { findSessionVariable } from './variable.js';

/** The functions that may be written without parentheses, when no column has the name. */
const BARE_FUNCTIONS = new Map([
  ['current_date', 'current_date'],
  ['current_timestamp', 'current_timestamp'],
  ['current_user', 'current_user'],
  ['session_user', 'current_user'],
  ['user', 'current_user'],
  ['grouping__id', 'grouping_id'],
]);

export function resolveName(node: NameNode, scope: Scope): Expr {
  const found =
    findVariable(node, scope) ??
    scope.find(node, scope) ??
    findBareFunction(node, scope) ??
    scope.fallback?.(node) ??
    (node.frame === undefined ? findMetadata(scope.input, node.parts, scope.context.settings) : undefined) ??
    findOuter(node, scope.context) ??
    findSessionVariable(node, scope.context);
  if (found) return pickFields(found, scope.context.settings);
  if (node.otherwise) return resolve(node.otherwise, scope);
  if (node.outer && !scope.context.outer) throw new AwaitsOuterQuery(partsText(node.parts));
  throw node.frame === undefined
    ? unresolvedColumn(node.parts, scope.input.columns)
    : foreignColumn(partsText(node.parts));
}

export function pickFields({ expr, fields }: Found, settings: Settings): Expr {
  return fields.reduce((child, field) => extractValue(child, literal(field, STRING), settings), expr);
}

function findVariable({ parts, frame }: NameNode, { variables, context }: Scope): Found | undefined {
  const expr = frame === undefined && variables?.get(nameKey(parts[0], context.settings));
  return expr ? { expr, fields: parts.slice(1) } : undefined;
}

function findBareFunction({ parts }: NameNode, { context }: Scope): Found | undefined {
  const name = parts.length === 1 && BARE_FUNCTIONS.get(parts[0].toLowerCase());
  if (!name) return undefined;
  const call = callBuiltin(name, [], context.settings);
  return { expr: name === 'grouping_id' ? shownAs(call, [], () => parts[0]) : call, fields: [] };
}
