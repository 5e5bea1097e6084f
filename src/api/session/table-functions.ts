import { callWith } from '../../sql/nodes.js';
import type { ColumnOrLiteral } from '../column/arguments.js';
import { literalOf } from '../column/literal.js';
import type { DataFrame } from '../frame/data-frame.js';
import { Frame, type SessionContext } from '../frame/frame.js';
import type { OpenRow } from '../typing/rows.js';

const NAMES = [
  'range',
  'explode',
  'explode_outer',
  'inline',
  'inline_outer',
  'json_tuple',
  'posexplode',
  'posexplode_outer',
  'stack',
  'collations',
  'sql_keywords',
  'variant_explode',
  'variant_explode_outer',
] as const;

/** SQL's table functions. An argument may be `col(name).outer()` when the frame is the right side of `lateralJoin`. */
export type TableFunctions = Readonly<
  Record<(typeof NAMES)[number], (...args: ColumnOrLiteral[]) => DataFrame<OpenRow>>
>;

export function tableFunctionsOf(context: SessionContext): TableFunctions {
  const frameOf = (name: string, args: readonly unknown[]): DataFrame<OpenRow> =>
    new Frame(context, {
      kind: 'tableFunction',
      call: callWith(
        name,
        args.map(arg => literalOf(arg)),
      ),
    }).wrap();
  return Object.fromEntries(NAMES.map(name => [name, (...args: unknown[]) => frameOf(name, args)])) as Record<
    string,
    unknown
  > as TableFunctions;
}
