import { hash } from 'node:crypto';
import * as aq from 'arquero';
import { SCHEMAS, withTax } from '../data.js';

const { op } = aq;
const TYPED = { INT: Int32Array, DOUBLE: Float64Array };

/** Numbers without nulls go in typed arrays, which Arquero reads fastest. */
export function load(name, columns) {
  const typed = SCHEMAS[name].split(', ').map(field => {
    const [column, type] = field.split(' ');
    const values = columns[column];
    return [column, TYPED[type] && !values.includes(null) ? TYPED[type].from(values) : values];
  });
  return aq.table(Object.fromEntries(typed));
}

export const columnOf = (result, name) => result.array(name);

/** Arquero keeps its groups in one plain object. At ten million rows, this job had not ended after several minutes. */
export const MOST_ROWS = { groupMany: 8_000_000 };

export const jobs = {
  filter: ({ sales }) =>
    sales
      .filter(d => d.price > 50)
      .derive({ total: d => d.price * d.slot })
      .select('id', 'total')
      .reify(),
  groupFew: ({ sales }) => sales.groupby('shop').rollup({ total: op.sum('price'), mean: op.mean('slot') }),
  groupMany: ({ sales }) => sales.groupby('part', 'slot').rollup({ total: op.sum('price') }),
  sort: ({ sales }) => sales.orderby('shop', 'price').reify(),
  rank: ({ sales }) => sales.groupby('part').orderby('price').derive({ rank: op.rank() }).unorder().ungroup(),
  moving: ({ sales }) =>
    sales
      .groupby('part')
      .orderby('id')
      .derive({ mean: aq.rolling(op.mean('price'), [-19, 0]) })
      .unorder()
      .ungroup(),
  join: ({ sales, items }) => sales.lookup(items, 'item', 'weight'),
  udf: ({ sales }) => sales.derive({ taxed: aq.escape(d => withTax(d.price, d.slot)) }, { drop: true }),
  objects: ({ objects }) =>
    aq
      .from(objects)
      .groupby('part')
      .orderby('id')
      .derive({ running: aq.rolling(op.sum('price')) })
      .unorder()
      .ungroup()
      .objects(),

  nulls: ({ events }) =>
    events
      .filter(d => d.amount === null || d.amount > 10)
      .groupby('shop')
      .rollup({ total: op.sum('amount'), known: op.valid('amount') }),
  uniqueKeys: ({ events }) => events.groupby('email').rollup({ total: op.sum('cents') }),
  largeJoin: ({ events, other }) => events.select('id', 'cents').lookup(other, 'id', 'score'),
  // Arquero has no decimals, so this works in whole hundredths.
  decimal: ({ events }) =>
    events.derive({ net: d => (d.cents * (100 - d.rate) + d.cents * 100) / 10000 }, { drop: true }),
  regex: ({ events }) =>
    events.derive(
      { host: d => op.match(d.email, /@(\w+)/, 1), name: d => op.upper(op.substring(d.email, 0, 8)) },
      { drop: true },
    ),
  // Arquero knows only the process's zone, which the runner sets.
  zoned: ({ events }) => events.derive({ hour: d => op.hours(d.seconds * 1000) }, { drop: true }),
  hash: ({ events }) => events.derive({ digest: aq.escape(d => hash('md5', d.email)) }, { drop: true }),

  small: ({ objects }) =>
    aq
      .from(objects)
      .derive({ taxed: d => d.price * 1.25 })
      .filter(d => d.taxed > 10)
      .derive({ name: d => op.upper(d.shop) })
      .derive({ share: d => d.taxed / (d.part + 1) })
      .rename({ share: 'value' })
      .select('shop', 'name', 'value')
      .groupby('shop')
      .rollup({ total: op.sum('value') })
      .filter(d => d.total > 0)
      .orderby(aq.desc('total'))
      .slice(0, 20)
      .objects(),
};
