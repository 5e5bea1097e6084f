import { explicitCast } from '../../builtins/coercion/cast.js';
import { extractValue, updateField } from '../../builtins/collection/extract.js';
import { callBuiltin } from '../../builtins/registry.js';
import { AnalysisError } from '../../errors/index.js';
import { literal } from '../../plan/build.js';
import type { Expr, SortKey } from '../../plan/expr.js';
import type { Display } from '../../plan/implementation.js';
import { parseDataType, parseExpression } from '../../sql/index.js';
import type { ExprNode, LiteralNode, ParameterNode, SortNode, UpdateFieldNode } from '../../syntax/expr.js';
import { literalText } from '../../values/cast/literal-text.js';
import type { Context, Scope } from '../context.js';
import { resolveSubquery } from '../subquery/resolve.js';
import { enterPart, leavePart } from './budget.js';
import { resolveCall } from './call.js';
import { checkOrderable } from './clause.js';
import { constantScope, identifierParts } from './constant.js';
import { resolveName } from './name.js';
import { resolveOver } from './over.js';

/** Resolves an expression's names, and binds its calls. */
export function resolve(node: ExprNode, scope: Scope): Expr {
  if (node.kind === 'literal') return resolveLiteral(node, scope.context);
  enterPart(node);
  try {
    return resolveNode(unwrapped(node, scope), scope);
  } finally {
    leavePart();
  }
}

function resolveLiteral({ value, type }: LiteralNode, { settings }: Context): Expr {
  const expr = literal(value, type);
  // A timestamp is named by its time in the session's zone.
  return type.kind === 'timestamp' ? shownAs(expr, [], () => literalText(value, type, settings.timeZone)) : expr;
}

/** The node that `expr(text)` or `IDENTIFIER(text)` stands for. Any other is itself. */
export function unwrapped(node: ExprNode, scope: Scope): ExprNode {
  if (node.kind === 'sql') return unwrapped(parseExpression(node.text, scope.context.settings), scope);
  if (node.kind !== 'identifier') return node;
  const parts = identifierParts(node.text, scope);
  return node.call ? { ...node.call, name: parts.join('.') } : { kind: 'name', parts };
}

/** The same expression under another text in column names. */
export function shownAs<Shown extends Expr>(expr: Shown, args: readonly Expr[], display: Display): Shown {
  return { ...expr, origin: { args, display } };
}

/** An alias inside an expression changes nothing but the column's name. */
export const shownWithAlias = (expr: Expr, alias: string): Expr =>
  shownAs(expr, [expr], ([text]) => `${text} AS ${alias}`);

function resolveNode(node: ExprNode, scope: Scope): Expr {
  const { settings } = scope.context;
  switch (node.kind) {
    case 'name':
      return resolveName(node, scope);
    case 'call':
      return resolveCall(node, scope);
    case 'cast': {
      const type = typeof node.type === 'string' ? parseDataType(node.type, settings) : node.type;
      return explicitCast(resolve(node.child, scope), type, settings, node.orNull);
    }
    case 'case': {
      const parts = node.otherwise ? [...node.branches.flat(), node.otherwise] : node.branches.flat();
      const args = parts.map(part => resolve(part, scope));
      return callBuiltin('when', args, settings);
    }
    case 'alias':
      return shownWithAlias(resolve(node.child, scope), node.names.join(', '));
    case 'extract':
      return extractValue(resolve(node.child, scope), resolve(node.key, scope), settings);
    case 'updateField':
      return resolveUpdate(node, scope);
    case 'over':
      return resolveOver(node, scope);
    case 'subquery':
      return resolveSubquery(node, scope);
    case 'parameter':
      return resolveParameter(node, scope.context);
    case 'star':
      throw new AnalysisError('INVALID_USAGE_OF_STAR_OR_REGEX', '* may stand only in a select list or as arguments.');
    case 'lambda':
      throw new AnalysisError(
        'INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION',
        'A lambda may stand only as an argument of a function such as transform or filter.',
      );
    case 'sort':
      throw new AnalysisError('UNSUPPORTED_EXPR_FOR_OPERATOR', 'asc and desc may stand only in orderBy.');
    default:
      return resolve(node, scope);
  }
}

/** Spark names a run of changes to one struct as a single call. */
function resolveUpdate({ child, path, value }: UpdateFieldNode, scope: Scope): Expr {
  const struct = resolve(child, scope);
  const updated = updateField(struct, path, value && resolve(value, scope), scope.context.settings);
  if (child.kind !== 'updateField' || updated.kind !== 'call') return updated;
  return shownAs(updated, updated.args, ([earlier, ...rest]) => {
    const own = updated.display(['', ...rest]).slice('update_fields('.length);
    return earlier.slice(0, -1) + own;
  });
}

function resolveParameter({ key }: ParameterNode, context: Context): Expr {
  const { parameters } = context;
  const byName = typeof key === 'string';
  const value = parameters && 'get' in parameters ? byName && parameters.get(key) : !byName && parameters?.[key];
  if (value) return resolve(value, constantScope({ ...context, parameters: undefined, outer: undefined }));
  const [which, how] = byName ? [`:${key}`, 'an object'] : [`? number ${key + 1}`, 'an array'];
  throw new AnalysisError('UNBOUND_SQL_PARAMETER', `The parameter ${which} has no value. Pass it in ${how}.`);
}

export function resolveSortKey({ child, descending, nullsFirst }: SortNode, scope: Scope): SortKey {
  const expr = resolve(child, scope);
  checkOrderable(expr);
  return { expr, descending, nullsFirst };
}
