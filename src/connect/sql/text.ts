import type { Catalog } from '../../analyzer/catalog.js';
import type { Parameters } from '../../syntax/sql.js';
import { quoteName } from '../../types/index.js';
import type { Relation, SQL } from '../generated/protocol.js';
import { type FrameView, isFrameView } from '../remote.js';
import { relation } from '../translate/build.js';
import { Expressions } from '../translate/expression.js';

/** SQL text for the server to read. */
export function sqlRelation(query: string, parameters: Parameters = []): Relation {
  const expressions = new Expressions();
  if (Array.isArray(parameters)) return relation('sql', { query, posArguments: expressions.all(parameters) });
  const named = Array.from(parameters as Exclude<Parameters, readonly unknown[]>, ([name, node]) => [
    name,
    expressions.of(node),
  ]);
  return relation('sql', { query, namedArguments: Object.fromEntries(named) });
}

/** The temporary views whose names stand as words in the text. One too many does no harm. */
export function viewsIn(text: string, catalog: Catalog): FrameView[] {
  const words = new Set(
    Array.from(
      text.toLowerCase().matchAll(/`((?:[^`]|``)+)`|[\p{L}\w]+/gu),
      ([word, quoted]) => quoted?.replaceAll('``', '`') ?? word,
    ),
  );
  return catalog
    .list()
    .filter(isFrameView)
    .filter(({ name }) => name.length === 1 && words.has(name[0].toLowerCase()));
}

/**
 * A query that reads these relations under their views' names. The server reads SQL text afresh at every action, so
 * without this a frame would change when one of its views is replaced.
 */
export function withViews(query: Relation, views: readonly (readonly [FrameView, Relation])[]): Relation {
  const sql = query.relType!.value as SQL;
  const aliasOf = (view: FrameView): string => `flintframe_view_${view.query.id}`;
  const definitions = views.map(([view]) => `${quoteName(view.name[0])} AS (TABLE ${aliasOf(view)})`);
  const text = `WITH ${definitions.join(', ')} (${sql.query!.replace(/;[;\s]*$/, '')}\n)`;
  return relation('withRelations', {
    root: relation('sql', { ...sql, query: text }),
    references: views.map(([view, input]) => relation('subqueryAlias', { input, alias: aliasOf(view) })),
  });
}
