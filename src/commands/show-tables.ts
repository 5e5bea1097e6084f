import { lifetimeOf } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { tableNameOf } from '../analyzer/query/table.js';
import type { SessionState } from '../analyzer/session-state.js';
import { BUILTINS } from '../builtins/registry.js';
import type { QueryNode } from '../syntax/query.js';
import type { Show } from '../syntax/statement.js';
import { BOOLEAN, field } from '../types/index.js';
import { resultOf, textField } from './result.js';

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

/** SHOW TABLES and SHOW VIEWS. */
export function showTables({ what, namespace, pattern }: Show, context: Context): QueryNode {
  const { catalog } = context.state;
  const schema = namespace ? tableNameOf(namespace, context) : [];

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
