import { caseText } from '../../plan/expr-text.js';
import type { ExprNode } from '../../syntax/expr.js';
import { quoteIfNeeded } from '../../types/index.js';
import { literalText } from '../../values/cast/literal-text.js';

/** A column may be built from itself many times over, so its text stops at this depth. */
const MAX_DEPTH = 12;

const isOperator = (name: string): boolean => /^(\W+|and|or)$/.test(name);

/** An unresolved expression as SQL-like text, for people to read. */
export function nodeText(node: ExprNode, depth = 0): string {
  if (depth > MAX_DEPTH) return '...';
  const text = (inner: ExprNode): string => nodeText(inner, depth + 1);
  switch (node.kind) {
    case 'literal':
      return literalText(node.value, node.type);
    case 'name':
      return node.parts.map(quoteIfNeeded).join('.');
    case 'star':
      return node.pattern ?? [...(node.qualifier ?? []), '*'].join('.');
    case 'call': {
      const args = node.args.map(text);
      if (isOperator(node.name)) return `(${args.join(` ${node.name.toUpperCase()} `)})`;
      return `${node.name}(${node.distinct ? 'DISTINCT ' : ''}${args.join(', ')})`;
    }
    case 'cast':
      return `${node.orNull ? 'TRY_' : ''}CAST(${text(node.child)} AS ${typeof node.type === 'string' ? node.type.toUpperCase() : node.type.sql})`;
    case 'case':
      return caseText([...node.branches.flat(), ...(node.otherwise ? [node.otherwise] : [])].map(text));
    case 'alias':
      return `${text(node.child)} AS ${node.names.join(', ')}`;
    case 'extract':
      return `${text(node.child)}[${text(node.key)}]`;
    case 'updateField':
      return `update_fields(${text(node.child)}, ${node.path.join('.')})`;
    case 'lambda':
      return `(${node.parameters.join(', ')}) -> ${text(node.body)}`;
    case 'over':
      return `${text(node.child)} OVER (...)`;
    case 'sort':
      return `${text(node.child)} ${node.descending ? 'DESC' : 'ASC'} NULLS ${node.nullsFirst ? 'FIRST' : 'LAST'}`;
    case 'sql':
      return node.text;
    default:
      return `${node.kind}()`;
  }
}
