import type { StoredTable } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { analyzeQuery } from '../analyzer/query/analyze-query.js';
import { entryOf, tableNameOf } from '../analyzer/query/table.js';
import { AnalysisError } from '../errors/index.js';
import { callNode, callWith, literalNode } from '../sql/nodes.js';
import type { ExprNode } from '../syntax/expr.js';
import type { QueryNode } from '../syntax/query.js';
import type { Show } from '../syntax/statement.js';
import { INT, STRING } from '../types/index.js';
import { textResult } from './result.js';
import { fits, functionNames, showTables } from './show-tables.js';
import { tableOf } from './tables.js';

function partitions(table: StoredTable): QueryNode {
  if (table.partitionBy.length === 0) {
    throw new AnalysisError(
      'INVALID_PARTITION_OPERATION.PARTITION_SCHEMA_IS_EMPTY',
      `${partsText(table.name)} has no partitions.`,
    );
  }
  const pieces = table.partitionBy.flatMap((name, index) => [
    literalNode(`${index > 0 ? '/' : ''}${name}=`, STRING),
    callNode(
      'nvl',
      callNode('string', { kind: 'name', parts: [name] }),
      literalNode('__HIVE_DEFAULT_PARTITION__', STRING),
    ),
  ]);
  const items: ExprNode[] = [{ kind: 'alias', names: ['partition'], child: callWith('concat', pieces) }];
  const child: QueryNode = {
    kind: 'distinct',
    child: { kind: 'select', items, child: { kind: 'table', name: table.name } },
  };
  return {
    kind: 'order',
    keys: [{ kind: 'sort', child: literalNode(1, INT), descending: false, nullsFirst: true }],
    child,
  };
}

export function show(command: Show, context: Context): QueryNode {
  const { what, target, namespace, pattern, functions } = command;
  const { state } = context;
  const { catalog } = state;
  const schema = namespace ? tableNameOf(namespace, context) : [];
  const name = target ? [...schema, ...tableNameOf(target, context)] : [];
  const list = (column: string, names: (readonly string[])[]): QueryNode => {
    const matching = names.filter(parts => fits(parts.at(-1)!, pattern)).map(parts => parts.join('.').toLowerCase());
    return textResult(
      column,
      [...new Set(matching)].sort().map(each => [each]),
    );
  };
  switch (what) {
    case 'CURRENT':
      return textResult('catalog namespace', [[...catalog.current]]);
    case 'CATALOGS':
      return list(
        'catalog',
        catalog.schemas.list().map(each => each.name.slice(0, 1)),
      );
    case 'SCHEMAS':
      return list(
        'namespace',
        catalog.schemas.list([schema[0] ?? catalog.current[0]]).map(each => each.name.slice(1)),
      );
    case 'FUNCTIONS':
      return list('function', functionNames(state, schema, functions));
    case 'COLUMNS':
      return textResult(
        'col_name',
        analyzeQuery({ kind: 'table', name }, context).columns.map(column => [column.name]),
      );
    case 'PARTITIONS':
      return partitions(tableOf(target!, context));
    case 'TBLPROPERTIES': {
      const all = [...(entryOf(name, context).properties ?? [])].sort();
      return textResult(
        'key value',
        all.filter(([key]) => key === (pattern ?? key)),
      );
    }
    default:
      return showTables(command, context);
  }
}
