import type { Context } from '../analyzer/context.js';
import { tableNameOf } from '../analyzer/query/table.js';
import type { QueryNode } from '../syntax/query.js';
import type { TableName } from '../syntax/statement.js';
import { propertiesText } from './describe.js';
import { textResult } from './result.js';

export function describeSchema(target: TableName, context: Context): QueryNode {
  const schema = context.state.catalog.schema(tableNameOf(target, context));
  const rows = [
    ['Catalog Name', schema.name[0]],
    ['Namespace Name', schema.name[1]],
    ['Comment', schema.comment ?? ''],
  ];
  return textResult(
    'info_name info_value',
    schema.properties ? [...rows, ['Properties', propertiesText(schema)]] : rows,
  );
}
