import { lifetimeOf, type StoredTable } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { analyzeQuery } from '../analyzer/query/analyze-query.js';
import { entryOf, tableNameOf } from '../analyzer/query/table.js';
import type { SessionState } from '../analyzer/session-state.js';
import { BUILTINS } from '../builtins/registry.js';
import { AnalysisError } from '../errors/index.js';
import { callNode, callWith, literalNode } from '../sql/nodes.js';
import type { ExprNode } from '../syntax/expr.js';
import type { QueryNode } from '../syntax/query.js';
import type { Show } from '../syntax/statement.js';
import { BOOLEAN, field, INT, STRING } from '../types/index.js';
import { resultOf, textField, textResult } from './result.js';
import { tableOf } from './tables.js';

/** Whether a name fits one of the choices that `|` separates, in which `*` stands for any text. */
export function fits(written: string, pattern = '*'): boolean {
  const name = written.toLowerCase();
  return pattern.split('|').some(choice => {
    const [first, ...pieces] = choice.trim().toLowerCase().split('*');
    const last = pieces.pop();
    if (last === undefined || !name.startsWith(first)) return name === first;
    let at = first.length;
    for (const piece of pieces) {
      const found = name.indexOf(piece, at);
      if (found < 0) return false;
      at = found + piece.length;
    }
    return name.slice(at).endsWith(last);
  });
}

/** The whole names of the functions that a schema's queries can call. */
export function functionNames(
  { catalog, functions }: SessionState,
  schema: readonly string[],
  which: Show['functions'],
): (readonly string[])[] {
  const routines = [
    ...catalog.routines.list().filter(({ name }) => name.length === 1),
    ...catalog.routines.inside(catalog.schema(schema).name),
  ];
  const own = [...functions.keys()].map(name => [name]).concat(routines.map(({ name }) => [...name]));
  const builtIn = [...BUILTINS].filter(([, { internal }]) => !internal).map(([name]) => [name]);
  return [...(which === 'SYSTEM' ? [] : own), ...(which === 'USER' ? [] : builtIn)];
}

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

export function show({ what, target, namespace, pattern, functions }: Show, context: Context): QueryNode {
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
    default: {
      const entries = catalog
        .visibleIn(schema)
        .filter(entry => (what === 'TABLES' || entry.kind === 'view') && fits(entry.name.at(-1)!, pattern));
      return resultOf(
        [
          textField('namespace'),
          textField(what === 'TABLES' ? 'tableName' : 'viewName'),
          field('isTemporary', BOOLEAN, false),
        ],
        entries.map(entry => [
          entry.name.at(-2) ?? '',
          entry.name.at(-1)!.toLowerCase(),
          lifetimeOf(entry) !== 'permanent',
        ]),
      );
    }
  }
}
