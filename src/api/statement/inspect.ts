import { type Entry, fullName, GLOBAL_SCHEMA, lifetimeOf } from '../../analyzer/catalog.js';
import type { Context } from '../../analyzer/context.js';
import { analyzeQuery } from '../../analyzer/query/analyze-query.js';
import { visiblePlan } from '../../analyzer/relation.js';
import { limitText } from '../../builtins/coercion/text-limit.js';
import { explain } from '../../execution/index.js';
import type { QueryNode } from '../../syntax/query.js';
import type { Show } from '../../syntax/statement.js';
import { BOOLEAN, field } from '../../types/index.js';
import { resultOf, textField } from './result.js';

export function explainQuery(query: QueryNode, extended: boolean, context: Context): QueryNode {
  const { analyzed, optimized, physical } = explain(visiblePlan(analyzeQuery(query, context)), context.settings);
  const logical = extended
    ? `== Analyzed Logical Plan ==\n${analyzed}\n\n== Optimized Logical Plan ==\n${optimized}\n\n`
    : '';
  return resultOf([textField('plan', true)], [[`${logical}== Physical Plan ==\n${physical}\n`]]);
}

export function describe(query: QueryNode, context: Context): QueryNode {
  const rows = analyzeQuery(query, context).columns.map(({ name, type, limit, metadata }) => [
    name,
    limit ? limitText(limit) : type.catalogString,
    typeof metadata?.comment === 'string' ? metadata.comment : null,
  ]);
  return resultOf([textField('col_name'), textField('data_type'), textField('comment', true)], rows);
}

/** Whether a name fits one of the choices that `|` separates, in which `*` stands for any text. */
function fits(name: string, pattern: string): boolean {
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

export function show({ what, namespace, pattern = '*' }: Show, { state }: Context): QueryNode {
  const schemaOf = ({ name }: Entry): string => name.at(-2) ?? '';
  const wanted =
    namespace?.toLowerCase() === GLOBAL_SCHEMA ? GLOBAL_SCHEMA : fullName([namespace ?? 'default', ''], 'permanent')[1];
  const entries = state.catalog
    .list()
    .filter(entry => (what === 'tables' || entry.kind === 'view') && fits(entry.name.at(-1)!.toLowerCase(), pattern));
  const listed = [wanted, ''].flatMap(schema => entries.filter(entry => schemaOf(entry) === schema));
  return resultOf(
    [
      textField('namespace'),
      textField(what === 'tables' ? 'tableName' : 'viewName'),
      field('isTemporary', BOOLEAN, false),
    ],
    listed.map(entry => [schemaOf(entry), entry.name.at(-1)!.toLowerCase(), lifetimeOf(entry) !== 'permanent']),
  );
}
