import { implicitCast } from '../../builtins/coercion/cast.js';
import { callBuiltin } from '../../builtins/registry.js';
import { AnalysisError } from '../../errors/index.js';
import { literal, prefix } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { isFoldable, mapChildren } from '../../plan/expr-tree.js';
import { ROW } from '../../sql/nodes.js';
import type { CallNode, ExprNode } from '../../syntax/expr.js';
import { BOOLEAN, NULL, STRING } from '../../types/index.js';
import type { Scope } from '../context.js';
import { fileColumnIn } from '../file-columns.js';
import { expandStar, type Named, structOf } from '../names/star.js';
import { underNot } from '../subquery/in-nulls.js';
import { checkRepeats } from './budget.js';
import { bindNode } from './call.js';
import { resolve, shownAs, unwrapped } from './resolve.js';

type Resolver = (node: CallNode, scope: Scope) => Expr;

/** Flattens a chain of ANDs or ORs without recursion, since programs build them thousands long. */
const chain: Resolver = (node, scope) => {
  const name = node.name.toLowerCase();
  const links = new Set<ExprNode>();
  const args: ExprNode[] = [];
  const pending: [ExprNode, isFirst: boolean][] = [[node, true]];
  for (let count = 0; pending.length > 0; ) {
    const [next, isFirst] = pending.pop()!;
    const isLink = next.kind === 'call' && next.name.toLowerCase() === name && next.args.length > 1;
    // A short chain in a later place stays whole, so that the column's name keeps its parentheses.
    if (!isLink || (!isFirst && !leansFarRight(next))) {
      args.push(next);
      continue;
    }
    checkRepeats(++count - links.add(next).size);
    for (let i = next.args.length - 1; i >= 0; i--) pending.push([next.args[i], i === 0]);
  }
  return bindNode(node.args.length < 2 ? node : { ...node, args }, scope);
};

const LONG_CHAIN = 16;

function leansFarRight(link: CallNode): boolean {
  let node: ExprNode | undefined = link;
  for (let length = 0; length < LONG_CHAIN; length++) {
    if (node?.kind !== 'call' || node.name !== link.name) return false;
    node = node.args.at(-1);
  }
  return true;
}

const not: Resolver = (node, scope) => mapChildren(bindNode(node, scope), underNot);

function fieldName(node: ExprNode): string | undefined {
  if (node.kind === 'alias') return node.names[0];
  if (node.kind === 'name') return node.parts.at(-1);
  const key = node.kind === 'extract' && node.key.kind === 'literal' && node.key.value;
  return typeof key === 'string' ? key : undefined;
}

function structFields(node: CallNode, scope: Scope): Named[] {
  const fields = node.args.flatMap((written): { name?: string; expr: Expr }[] => {
    const arg = unwrapped(written, scope);
    return arg.kind === 'star' ? expandStar(arg, scope) : [{ name: fieldName(arg), expr: resolve(arg, scope) }];
  });
  return fields.map(({ name, expr }, index) => ({ name: name ?? `col${index + 1}`, expr }));
}

const struct: Resolver = (node, scope) => {
  const fields = structFields(node, scope);
  const values = fields.map(({ expr }) => expr);
  return shownAs(structOf(fields, scope.context.settings), values, prefix('struct'));
};

const row: Resolver = (node, scope) => structOf(structFields(node, scope), scope.context.settings);

/** LIKE ANY and its kin. With constant patterns, Spark names the column after the subject alone. */
const likeMany: Resolver = (node, scope) => {
  const call = (name: string, args: readonly Expr[]): Expr => callBuiltin(name, args, scope.context.settings);
  const [subject, ...patterns] = node.args.map(arg => resolve(arg, scope));
  const matches = patterns.map(pattern => call('like', [subject, pattern]));
  const tests = node.name.startsWith('not') ? matches.map(match => call('not', [match])) : matches;
  const all = tests.length === 1 ? tests[0] : call(node.name.endsWith('all') ? 'and' : 'or', tests);
  const literals = node.args.slice(1).every(isLiteralText) && patterns.every(pattern => isFoldable(pattern));
  return literals ? { ...shownAs(all, [subject], prefix(node.name.replaceAll(' ', ''))), nullable: true } : all;
};

const isLiteralText = (node: ExprNode): boolean =>
  node.kind === 'call'
    ? node.name === 'lower' && isLiteralText(node.args[0])
    : node.kind === 'literal' && node.type.kind === 'string';

const isUnknown: Resolver = (node, scope) => {
  const { settings } = scope.context;
  const value = resolve(node.args[0], scope);
  if (value.type !== BOOLEAN && value.type !== NULL && !(settings.ansi && value.type.kind === 'string')) {
    const message = `IS UNKNOWN tests a BOOLEAN, and ${exprText(value)} is ${value.type.sql}.`;
    throw new AnalysisError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
  }
  const test = node.name === 'is unknown' ? 'isnull' : 'isnotnull';
  const call = callBuiltin(test, [implicitCast(value, BOOLEAN, settings)], settings);
  // Spark forgets the word UNKNOWN once it has had to cast the value.
  return value.type === BOOLEAN ? shownAs(call, [value], ([text]) => `(${text} ${node.name.toUpperCase()})`) : call;
};

const timeWindow: Resolver = (node, scope) => {
  const call = bindNode(node, scope);
  if (scope.timeWindows) return scope.timeWindows.columnFor(call);
  throw new AnalysisError(
    'UNSUPPORTED_EXPR_FOR_OPERATOR',
    `${exprText(call)} may stand only in SELECT, WHERE or GROUP BY.`,
  );
};

const currentPlace: Resolver = (node, scope) => {
  const text = exprText(bindNode(node, scope));
  const [catalog, schema] = scope.context.state.catalog.current;
  return shownAs(literal(text.includes('catalog') ? catalog : schema, STRING), [], () => text);
};

const inputFile: Resolver = (node, scope) =>
  (node.args.length === 0 && fileColumnIn(scope.input, node.name.toLowerCase())) || bindNode(node, scope);

/** The calls that need more than their definition: they read their arguments' syntax, or change the plan. */
export const SPECIAL_CALLS: ReadonlyMap<string, Resolver> = new Map([
  ['and', chain],
  ['or', chain],
  ['not', not],
  ['struct', struct],
  [ROW, row],
  ['like any', likeMany],
  ['like all', likeMany],
  ['not like any', likeMany],
  ['not like all', likeMany],
  ['is unknown', isUnknown],
  ['is not unknown', isUnknown],
  ['current_catalog', currentPlace],
  ['current_schema', currentPlace],
  ['current_database', currentPlace],
  ['input_file_name', inputFile],
  ['input_file_block_start', inputFile],
  ['input_file_block_length', inputFile],
  ['window', timeWindow],
  ['session_window', timeWindow],
]);
