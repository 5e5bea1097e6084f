import pl from 'nodejs-polars';
import { SCHEMAS, withTax, ZONE } from '../data.js';

const { col } = pl;
const TYPES = { INT: pl.Int32, DOUBLE: pl.Float64, STRING: pl.Utf8 };

export function load(name, _columns, file) {
  const fields = SCHEMAS[name].split(', ').map(field => field.split(' '));
  const frame = pl.readCSV(file, {
    rechunk: true,
    schema: Object.fromEntries(fields.map(([column, type]) => [column, TYPES[type]])),
  });
  if (name !== 'events') return frame;
  return frame.withColumns(
    col('cents').cast(pl.Float64).div(100).cast(pl.Decimal(12, 2)).alias('price'),
    col('rate').cast(pl.Float64).div(100).cast(pl.Decimal(4, 2)).alias('discount'),
    col('seconds').cast(pl.Int64).mul(1_000_000).cast(pl.Int64).cast(pl.Datetime('us', ZONE)).alias('time'),
  );
}

export function columnOf(result, name) {
  const series = result.getColumn(name);
  return (name === 'net' ? series.cast(pl.Float64) : series).toArray();
}

export const jobs = {
  filter: ({ sales }) =>
    sales
      .lazy()
      .filter(col('price').gt(50))
      .select(col('id'), col('price').mul(col('slot')).alias('total'))
      .collectSync(),
  groupFew: ({ sales }) =>
    sales
      .lazy()
      .groupBy('shop', false)
      .agg(col('price').sum().alias('total'), col('slot').mean().alias('mean'))
      .collectSync(),
  groupMany: ({ sales }) =>
    sales.lazy().groupBy(['part', 'slot'], false).agg(col('price').sum().alias('total')).collectSync(),
  sort: ({ sales }) => sales.sort(['shop', 'price']),
  rank: ({ sales }) => sales.withColumns(col('price').rank('min').over('part').alias('rank')),
  // The rows are already in the order of their ids, so Polars is not asked to sort them.
  moving: ({ sales }) =>
    sales.withColumns(col('price').rollingMean({ windowSize: 20, minPeriods: 1 }).over('part').alias('mean')),
  join: ({ sales, items }) => sales.join(items, { on: 'item' }),
  udf({ sales }) {
    const [prices, slots] = ['price', 'slot'].map(name => sales.getColumn(name).toTypedArray());
    return pl.DataFrame([
      pl.Series(
        'taxed',
        prices.map((price, row) => withTax(price, slots[row])),
      ),
    ]);
  },
  objects: ({ objects }) =>
    pl.readRecords(objects).withColumns(col('price').cumSum().over('part').alias('running')).toRecords(),

  nulls: ({ events }) =>
    events
      .lazy()
      .filter(col('amount').isNull().or(col('amount').gt(10)))
      .groupBy('shop', false)
      .agg(col('amount').sum().alias('total'), col('amount').count().alias('known'))
      .collectSync(),
  uniqueKeys: ({ events }) =>
    events.lazy().groupBy('email', false).agg(col('cents').sum().alias('total')).collectSync(),
  largeJoin: ({ events, other }) => events.select('id', 'cents').join(other, { on: 'id' }),
  decimal({ events }) {
    const price = col('price').cast(pl.Decimal(18, 4));
    return events.select(
      price
        .mul(pl.lit(1).cast(pl.Decimal(4, 2)).sub(col('discount')))
        .add(price)
        .alias('net'),
    );
  },
  regex: ({ events }) =>
    events.select(
      col('email')
        .str.extract(/@(\w+)/, 1)
        .alias('host'),
      col('email').str.slice(0, 8).str.toUpperCase().alias('name'),
    ),
  zoned: ({ events }) => events.select(col('time').dt.hour().alias('hour')),
};
