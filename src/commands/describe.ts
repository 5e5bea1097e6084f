import type { Entry, Named } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { findAmong, unresolvedColumn } from '../analyzer/names/lookup.js';
import { analyzeQuery } from '../analyzer/query/analyze-query.js';
import { tableNameOf } from '../analyzer/query/table.js';
import { limitText } from '../builtins/coercion/text-limit.js';
import type { Attribute } from '../plan/expr.js';
import type { QueryNode } from '../syntax/query.js';
import type { Describe } from '../syntax/statement.js';
import { resultOf, textField, textResult } from './result.js';

export const propertiesText = ({ properties = new Map() }: Named): string =>
  [...properties].map(pair => pair.join('=')).join(', ');

/** The rows that DESCRIBE EXTENDED adds. */
function details(entry: Entry): string[][] {
  const [name, database, catalog] = entry.name.toReversed();
  const table = entry.kind === 'table' ? entry : undefined;
  const facts = {
    Catalog: catalog,
    Database: database,
    Table: name,
    Type: table ? (table.location ? 'EXTERNAL' : 'MANAGED') : 'VIEW',
    Provider: table?.format,
    Comment: entry.comment,
    'Table Properties': entry.properties && `[${propertiesText(entry)}]`,
    Location: table?.location?.name[1],
  };
  return [
    ['', '', ''],
    ['# Detailed Table Information', '', ''],
    ...Object.entries(facts).flatMap(([key, value]) => (value ? [[key, value, '']] : [])),
  ];
}

export function describe({ query, extended, column }: Describe, context: Context): QueryNode {
  const { columns } = analyzeQuery(query, context);
  const rowOf = ({ name, type, limit, metadata }: Attribute): (string | null)[] => [
    name,
    limit ? limitText(limit) : type.catalogString,
    typeof metadata?.comment === 'string' ? metadata.comment : null,
  ];
  const rowNamed = (name: readonly string[]): (string | null)[] => {
    const found = findAmong(columns, name, context.settings);
    if (found?.fields.length === 0) return rowOf(found.expr);
    throw unresolvedColumn(name, columns);
  };
  const names = ['col_name', 'data_type', 'comment'];
  if (column)
    return textResult(
      'info_name info_value',
      rowNamed(column).map((value, i) => [names[i], value ?? 'NULL']),
    );
  const rows = columns.map(rowOf);
  const isNamed = query.kind === 'table' || query.kind === 'identifierTable';
  const entry = isNamed ? context.state.catalog.find(tableNameOf(query, context)) : undefined;
  if (entry?.kind === 'table' && entry.partitionBy.length > 0) {
    rows.push(
      ['# Partition Information', '', ''],
      ['# col_name', 'data_type', 'comment'],
      ...entry.partitionBy.map(name => rowNamed([name])),
    );
  }
  if (entry && extended) rows.push(...details(entry));
  return resultOf(
    names.map(name => textField(name, name === 'comment')),
    rows,
  );
}
