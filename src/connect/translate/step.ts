import { internalError } from '../../errors/index.js';
import type { ExprNode, LiteralNode, SortNode } from '../../syntax/expr.js';
import type {
  FrameNode,
  GroupNode,
  HintNode,
  JoinNode,
  LimitNode,
  QueryNode,
  SetOperationNode,
} from '../../syntax/query.js';
import { StructType } from '../../types/index.js';
import {
  Aggregate_GroupType as GroupType,
  Join_JoinType as JoinType,
  type Relation,
  SetOperation_SetOpType as SetOpType,
} from '../generated/protocol.js';
import { expression, relation } from './build.js';
import { typeMessage } from './data-type.js';
import { Expressions } from './expression.js';
import { literalMessage } from './literal.js';

type InputOf = (frame: FrameNode) => Relation;
type UnaryNode = Extract<QueryNode, { child: QueryNode }>;

const JOIN_TYPES = {
  inner: JoinType.INNER,
  cross: JoinType.CROSS,
  left: JoinType.LEFT_OUTER,
  right: JoinType.RIGHT_OUTER,
  full: JoinType.FULL_OUTER,
  semi: JoinType.LEFT_SEMI,
  anti: JoinType.LEFT_ANTI,
};

const SET_OPERATIONS = { union: SetOpType.UNION, intersect: SetOpType.INTERSECT, except: SetOpType.EXCEPT };

const numberIn = (node: ExprNode): number => Number((node as LiteralNode).value);

/** Every column of the input. It gives a relation a place for another plan id. */
export const passThrough = (input: Relation): Relation =>
  relation('project', { input, expressions: [expression('unresolvedStar', {})] });

function groupTypeOf({ pivot, sets }: GroupNode): GroupType {
  if (pivot) return GroupType.PIVOT;
  if (typeof sets === 'string') return sets === 'rollup' ? GroupType.ROLLUP : GroupType.CUBE;
  return sets ? GroupType.GROUPING_SETS : GroupType.GROUPBY;
}

function group(node: GroupNode, input: Relation, expressions: Expressions): Relation {
  const { keys, aggregates, pivot, sets } = node;
  return relation('aggregate', {
    input,
    groupType: groupTypeOf(node),
    groupingExpressions: expressions.all(keys),
    aggregateExpressions: expressions.all(aggregates),
    groupingSets: typeof sets === 'object' ? sets.map(set => ({ groupingSet: expressions.all(set) })) : [],
    pivot: pivot && {
      col: expressions.of(pivot.column),
      values: (pivot.values as LiteralNode[]).map(({ value, type }) => literalMessage(value, type)!),
    },
  });
}

function limit({ limit, offset }: LimitNode, whole: Relation): Relation {
  const input = offset ? relation('offset', { input: whole, offset: numberIn(offset) }) : whole;
  return limit ? relation('limit', { input, limit: numberIn(limit) }) : input;
}

const ascending = (child: ExprNode): SortNode =>
  child.kind === 'sort' ? child : { kind: 'sort', child, descending: false, nullsFirst: true };

/** `repartition` and `coalesce` are kept as hints here, but Spark's hints of those names take only bare columns. */
function hint({ name, parameters }: HintNode, input: Relation, expressions: Expressions): Relation {
  const count =
    parameters[0]?.kind === 'literal' && typeof parameters[0].value === 'number' ? parameters[0].value : undefined;
  const keys = parameters.slice(count === undefined ? 0 : 1);
  if ((name === 'repartition' || name === 'coalesce') && count !== undefined && keys.length === 0) {
    return relation('repartition', { input, numPartitions: count, shuffle: name === 'repartition' });
  }
  if ((name === 'repartition' || name === 'repartition_by_range') && keys.every(key => key.kind !== 'literal')) {
    const partitionExprs = expressions.all(name === 'repartition' ? keys : keys.map(ascending));
    return relation('repartitionByExpression', { input, partitionExprs, numPartitions: count });
  }
  return relation('hint', { input, name, parameters: expressions.all(parameters) });
}

function unary(node: UnaryNode, input: Relation, expressions: Expressions): Relation {
  switch (node.kind) {
    case 'select':
      return relation('project', { input, expressions: expressions.all(node.items) });
    case 'withColumns': {
      const aliases = node.columns.map(([name, value]) =>
        expressions.alias({ ...(value.kind === 'alias' ? value : { child: value }), names: [name] }),
      );
      return relation('withColumns', { input, aliases });
    }
    case 'rename': {
      const renames = node.names.map(([colName, newColName]) => ({ colName, newColName }));
      return relation('withColumnsRenamed', { input, renames });
    }
    case 'drop':
      return relation('drop', {
        input,
        columnNames: node.columns.filter(column => typeof column === 'string'),
        columns: expressions.all(node.columns.filter(column => typeof column !== 'string')),
      });
    case 'toDF':
      return node.shape instanceof StructType
        ? relation('toSchema', { input, schema: typeMessage(node.shape) })
        : relation('toDf', { input, columnNames: [...node.shape] });
    case 'filter':
      return relation('filter', { input, condition: expressions.of(node.condition) });
    case 'group':
      return group(node, input, expressions);
    case 'unpivot':
      return relation('unpivot', {
        input,
        ids: expressions.all(node.ids),
        values: node.values && { values: expressions.all(node.values) },
        variableColumnName: node.variableName,
        valueColumnName: node.valueName,
      });
    case 'order':
      return relation('sort', { input, order: node.keys.map(key => expressions.sortOrder(key)), isGlobal: true });
    case 'limit':
      return limit(node, input);
    case 'distinct':
      return relation('deduplicate', {
        input,
        columnNames: [...(node.names ?? [])],
        allColumnsAsKeys: !node.names?.length,
      });
    case 'alias':
      return relation('subqueryAlias', { input, alias: node.name });
    case 'hint':
      return hint(node, input, expressions);
    case 'sample': {
      const { lower, upper, withReplacement, seed } = node;
      return relation('sample', { input, lowerBound: lower, upperBound: upper, withReplacement, seed: BigInt(seed) });
    }
    case 'cache':
      return passThrough(input);
    default:
      throw internalError(`A step of the kind ${node.kind} was to be sent to a cluster`);
  }
}

function join(node: JoinNode, left: Relation, right: Relation, expressions: Expressions): Relation {
  const common = { left, right, joinType: JOIN_TYPES[node.type], joinCondition: node.on && expressions.of(node.on) };
  if (node.lateral) return relation('lateralJoin', common);
  return relation('join', { ...common, usingColumns: [...((node.using as string[] | undefined) ?? [])] });
}

function setOperation(
  { operation, all, byName }: SetOperationNode,
  leftInput: Relation,
  rightInput: Relation,
): Relation {
  return relation('setOp', {
    leftInput,
    rightInput,
    setOpType: SET_OPERATIONS[operation],
    isAll: all,
    byName: byName !== undefined,
    allowMissingColumns: byName?.allowMissing,
  });
}

function bareStep(node: QueryNode, inputOf: InputOf, expressions: Expressions): Relation {
  if (node.kind === 'tableFunction') {
    const { name, args } = node.call;
    return relation('unresolvedTableValuedFunction', { functionName: name, arguments: expressions.all(args) });
  }
  if (node.kind !== 'join' && node.kind !== 'setOperation') {
    return unary(node as UnaryNode, inputOf((node as UnaryNode).child as FrameNode), expressions);
  }
  const [left, right] = [inputOf(node.left as FrameNode), inputOf(node.right as FrameNode)];
  return node.kind === 'join' ? join(node, left, right, expressions) : setOperation(node, left, right);
}

/** The relation for one call of a `DataFrame` method, which `partsOf` has found portable. */
export function stepRelation(node: QueryNode, inputOf: InputOf): Relation {
  const expressions = new Expressions();
  const root = bareStep(node, inputOf, expressions);
  const references = Array.from(expressions.subqueries, inputOf);
  return references.length > 0 ? relation('withRelations', { root, references }) : root;
}
