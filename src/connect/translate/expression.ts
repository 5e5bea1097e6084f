import { internalError } from '../../errors/index.js';
import type {
  AliasNode,
  CallNode,
  CastNode,
  ExprNode,
  FrameBoundNode,
  NameNode,
  SortNode,
  StarNode,
  WindowNode,
} from '../../syntax/expr.js';
import type { FrameNode } from '../../syntax/query.js';
import { BOOLEAN, quoteIfNeeded } from '../../types/index.js';
import {
  Expression_Cast_EvalMode as EvalMode,
  type Expression,
  type Expression_Window_WindowFrame_FrameBoundary as FrameBoundary,
  Expression_Window_WindowFrame_FrameType as FrameType,
  Expression_SortOrder_NullOrdering as NullOrdering,
  Expression_SortOrder_SortDirection as SortDirection,
  type Expression_SortOrder as SortOrder,
  SubqueryExpression_SubqueryType as SubqueryType,
} from '../generated/protocol.js';
import { call, expression } from './build.js';
import { typeMessage } from './data-type.js';
import { literalExpression } from './literal.js';

/** The longest chain of ANDs or ORs that keeps its shape, and so its column's name. */
const LONG_CHAIN = 64;

const pathText = (parts: readonly string[]): string => parts.map(quoteIfNeeded).join('.');

const planIdOf = ({ frame }: NameNode | StarNode): bigint | undefined =>
  frame === undefined ? undefined : BigInt(frame);

/** The operands of a chain of one operator that leans left. Programs build them thousands long. */
function operandsOf(node: CallNode): ExprNode[] {
  const reversed: ExprNode[] = [];
  let link: ExprNode = node;
  for (; link.kind === 'call' && link.name === node.name; link = link.args[0]) {
    for (let i = link.args.length - 1; i > 0; i--) reversed.push(link.args[i]);
  }
  return [link, ...reversed.reverse()];
}

/** Spark's AND and OR take two arguments, and its server limits how deep a message is nested. */
function chain(name: string, operands: Expression[]): Expression {
  if (operands.length <= LONG_CHAIN) return operands.reduce((left, right) => call(name, [left, right]));
  const half = operands.length >> 1;
  return call(name, [chain(name, operands.slice(0, half)), chain(name, operands.slice(half))]);
}

/** Translates the expressions of one step of a query. */
export class Expressions {
  constructor(
    /** The frames that the expressions use as subqueries, which must be sent beside the step. */
    readonly subqueries = new Set<FrameNode>(),
    private readonly variables: readonly string[] = [],
  ) {}

  all(nodes: readonly ExprNode[]): Expression[] {
    return nodes.map(node => this.of(node));
  }

  of(node: ExprNode): Expression {
    switch (node.kind) {
      case 'literal':
        return literalExpression(node.value, node.type);
      case 'name':
        return this.#name(node);
      case 'star':
        return star(node);
      case 'sql':
        return expression('expressionString', { expression: node.text });
      case 'call':
        return this.#call(node);
      case 'cast':
        return this.#cast(node);
      case 'case':
        return call('when', this.all([...node.branches.flat(), ...(node.otherwise ? [node.otherwise] : [])]));
      case 'alias':
        return expression('alias', this.alias(node));
      case 'sort':
        return expression('sortOrder', this.sortOrder(node));
      case 'extract':
        return expression('unresolvedExtractValue', { child: this.of(node.child), extraction: this.of(node.key) });
      case 'updateField':
        return expression('updateFields', {
          structExpression: this.of(node.child),
          fieldName: pathText(node.path),
          valueExpression: node.value && this.of(node.value),
        });
      case 'lambda':
        return expression('lambdaFunction', {
          function: new Expressions(this.subqueries, [...this.variables, ...node.parameters]).of(node.body),
          arguments: node.parameters.map(name => ({ nameParts: [name] })),
        });
      case 'over':
        return this.#over(node.child, node.window as WindowNode);
      case 'subquery': {
        const frame = node.query as FrameNode;
        this.subqueries.add(frame);
        const subqueryType = node.mode === 'scalar' ? SubqueryType.SCALAR : SubqueryType.EXISTS;
        return expression('subqueryExpression', { planId: BigInt(frame.id), subqueryType });
      }
      default:
        throw internalError(`A column holds a node of the kind ${node.kind}, which only SQL text makes`);
    }
  }

  alias({ child, names, metadata }: Omit<AliasNode, 'kind'>): { expr: Expression; name: string[]; metadata?: string } {
    return { expr: this.of(child), name: [...names], metadata: JSON.stringify(metadata) };
  }

  sortOrder({ child, descending, nullsFirst }: SortNode): SortOrder {
    return {
      child: this.of(child),
      direction: descending ? SortDirection.DESCENDING : SortDirection.ASCENDING,
      nullOrdering: nullsFirst ? NullOrdering.SORT_NULLS_FIRST : NullOrdering.SORT_NULLS_LAST,
    };
  }

  #name(node: NameNode): Expression {
    if (node.frame === undefined && this.variables.includes(node.parts[0])) {
      return expression('unresolvedNamedLambdaVariable', { nameParts: [...node.parts] });
    }
    return expression('unresolvedAttribute', { unparsedIdentifier: pathText(node.parts), planId: planIdOf(node) });
  }

  #call(node: CallNode): Expression {
    if (node.name === 'and' || node.name === 'or') return chain(node.name, this.all(operandsOf(node)));
    const args = this.all(node.args);
    if (node.ignoreNulls) args.push(literalExpression(true, BOOLEAN));
    return call(node.name, args, node.distinct);
  }

  #cast({ child, type, orNull }: CastNode): Expression {
    return expression('cast', {
      expr: this.of(child),
      castToType:
        typeof type === 'string' ? { case: 'typeStr', value: type } : { case: 'type', value: typeMessage(type) },
      evalMode: orNull ? EvalMode.TRY : undefined,
    });
  }

  #over(child: ExprNode, { partitionBy, orderBy, frame }: WindowNode): Expression {
    return expression('window', {
      windowFunction: this.of(child),
      partitionSpec: this.all(partitionBy),
      orderSpec: orderBy.map(key => this.sortOrder(key)),
      frameSpec: frame && {
        frameType: frame.unit === 'rows' ? FrameType.ROW : FrameType.RANGE,
        lower: this.#boundary(frame.start),
        upper: this.#boundary(frame.end),
      },
    });
  }

  #boundary(bound: FrameBoundNode): FrameBoundary {
    if (!('offset' in bound)) {
      return { boundary: { case: bound.kind === 'currentRow' ? 'currentRow' : 'unbounded', value: true } };
    }
    const offset = this.of(bound.offset);
    return { boundary: { case: 'value', value: bound.kind === 'following' ? offset : call('negative', [offset]) } };
  }
}

function star(node: StarNode): Expression {
  const qualifier = node.qualifier ? `${pathText(node.qualifier)}.` : '';
  if (node.pattern !== undefined) {
    return expression('unresolvedRegex', { colName: `${qualifier}\`${node.pattern}\``, planId: planIdOf(node) });
  }
  if (node.except) {
    return expression('expressionString', {
      expression: `${qualifier}* EXCEPT (${node.except.map(pathText).join(', ')})`,
    });
  }
  // The server takes a qualifier or a frame, and not both.
  return expression('unresolvedStar', qualifier ? { unparsedTarget: `${qualifier}*` } : { planId: planIdOf(node) });
}
