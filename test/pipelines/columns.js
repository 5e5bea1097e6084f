import { functions as F, types as T, Window } from 'flintframe';
import { events, sales, things } from './data.js';

/** The methods of a column, and the functions. */
export default [
  spark =>
    sales(spark).select(
      F.col('day').plus(F.col('qty')),
      F.col('day').minus(1.5),
      F.col('qty').divide(2),
      F.col('qty').mod(3),
    ),
  spark => sales(spark).select(F.col('day').divide(0)),
  spark => sales(spark).select(F.col('day').multiply(2147483647)),
  spark => sales(spark).select(F.col('day').gt(1), F.col('day').geq(2), F.col('qty').lt(3), F.col('qty').leq(3)),
  spark =>
    sales(spark).select(
      F.col('shop').equalTo('north'),
      F.col('shop').notEqual('north'),
      F.col('shop').eqNullSafe(null),
    ),
  spark =>
    sales(spark).select(
      F.col('day').gt(1).and(F.col('qty').gt(1)).and(F.col('qty').lt(4)),
      F.col('day').gt(3).or(F.col('qty').gt(3)),
    ),
  spark => sales(spark).select(F.col('day').between(2, 3), F.col('qty').isin(1, 2), F.col('item').isin(['tea', null])),
  spark => sales(spark).select(F.col('item').like('t%'), F.col('item').ilike('J_M'), F.col('item').rlike('[ey]$')),
  spark =>
    sales(spark).select(
      F.col('item').contains('e'),
      F.col('item').startsWith('j'),
      F.col('item').endsWith('a'),
      F.col('item').substr(2, 1),
    ),
  spark =>
    sales(spark).select(F.col('day').bitwiseAND(3), F.col('day').bitwiseOR(8), F.col('day').bitwiseXOR(F.col('qty'))),
  spark => sales(spark).select(F.col('qty').isNull(), F.col('qty').isNotNull(), F.col('price').isNaN()),
  spark =>
    sales(spark).select(
      F.col('day').cast('string'),
      F.col('day').plus(1).cast(T.DecimalType(5, 2)),
      F.col('item').try_cast('int'),
    ),
  spark => sales(spark).select(F.col('item').cast('int')),
  spark =>
    sales(spark).select(
      F.when(F.col('day').gt(2), 'late'),
      F.when(F.col('day').lt(2), 0).when(F.col('day').lt(3), F.col('qty')).otherwise(1.5),
    ),
  spark =>
    sales(spark).select(F.lit(1), F.lit(3000000000), F.lit(0.5), F.lit('a'), F.lit(true), F.lit(null), F.lit([1, 2])),
  spark =>
    sales(spark).select(
      F.coalesce('qty', 'day'),
      F.greatest('day', 'qty'),
      F.least('day', 'qty'),
      F.nanvl('price', 'day'),
    ),
  spark =>
    sales(spark).select(
      F.nvl('item', 'shop'),
      F.nvl2('qty', 'shop', 'item'),
      F.nullif('day', 'qty'),
      F.zeroifnull('qty'),
      F.isnull('qty'),
    ),
  spark =>
    sales(spark).select(F.round('price'), F.round('price', 1), F.bround('price'), F.ceil('price'), F.floor('day', 1)),
  spark =>
    sales(spark).select(
      F.pow('day', 2),
      F.sqrt('day'),
      F.log('day'),
      F.log(2.5, 'day'),
      F.log2('day'),
      F.signum('day'),
    ),
  spark =>
    sales(spark).select(
      F.negate('day'),
      F.abs('price'),
      F.pmod('day', 3),
      F.bitwise_not('day'),
      F.shiftleft('day', 2),
      F.conv('day', 10, 2),
    ),
  spark =>
    sales(spark).select(
      F.try_divide('day', 'qty'),
      F.try_add('day', 'qty'),
      F.hex('day'),
      F.factorial('day'),
      F.degrees('day'),
    ),
  spark =>
    sales(spark).select(F.hash('shop', 'day'), F.xxhash64('item'), F.md5('item'), F.sha2('item', 256), F.crc32('item')),
  spark => sales(spark).select(F.rand(3), F.randn(4), F.monotonically_increasing_id(), F.typeof('price')),
  spark =>
    sales(spark).select(
      F.concat_ws('-', 'shop', 'item'),
      F.concat('shop', F.lit('!')),
      F.format_string('%s:%d', 'item', 'day'),
    ),
  spark =>
    sales(spark).select(
      F.call_function('upper', 'item'),
      F.format_number('price', 2),
      F.array('day', 'qty'),
      F.create_map('day', 'item'),
    ),
  spark =>
    sales(spark).select(F.sum('qty'), F.mean('qty'), F.sum_distinct('day'), F.max_by('item', 'qty'), F.product('day')),
  spark =>
    sales(spark).select(
      F.first('qty'),
      F.last('item'),
      F.first('price', true),
      F.any_value('shop'),
      F.last_value('qty', true),
    ),
  spark =>
    sales(spark).select(
      F.stddev('day'),
      F.var_pop('day'),
      F.corr('day', 'qty'),
      F.count_if(F.col('day').gt(1)),
      F.approx_count_distinct('day'),
    ),
  spark =>
    sales(spark).select(
      F.percentile('day', 0.5),
      F.percentile_approx('day', [0.25, 0.75]),
      F.median('qty'),
      F.mode('shop'),
    ),
  spark => sales(spark).select(F.collect_list('qty'), F.sort_array(F.collect_set('item')), F.listagg('item', ',')),
  spark => sales(spark).select('qty', F.sum('qty').over(Window.partitionBy('shop'))),
  spark => sales(spark).select('qty', F.sum('qty').over(Window.orderBy('day'))),
  spark => sales(spark).select('qty', F.avg('day').over(Window.orderBy('qty').rowsBetween(-1, 1))),
  spark =>
    sales(spark).select(
      'qty',
      F.max('item').over(Window.orderBy('qty').rowsBetween(Window.unboundedPreceding, Window.currentRow)),
    ),
  spark =>
    sales(spark).select(
      'qty',
      F.count('*').over(Window.orderBy(F.desc('day')).rangeBetween(-1, Window.unboundedFollowing)),
    ),
  spark =>
    sales(spark).select(
      'qty',
      F.lag('item').over(Window.orderBy('qty')),
      F.lead('day', 2, 0).over(Window.orderBy('qty')),
    ),
  spark =>
    sales(spark).select(
      'qty',
      F.nth_value('price', 2, true).over(Window.orderBy('qty')),
      F.ntile(2).over(Window.orderBy('qty')),
    ),
  spark => sales(spark).select('qty', F.last('price', true).over(Window.partitionBy(['shop']).orderBy('qty'))),
  spark => sales(spark).select(F.rank().over(Window.partitionBy('shop'))),
  spark => things(spark).select('s.x', F.col('s').getField('y'), F.col('m').getItem('a'), F.col('s.x').cast('string')),
  spark => things(spark).select('id', 's.*'),
  spark => things(spark).select(F.col('xs').getItem(0)),
  spark => things(spark).select(F.col('s').withField('z', F.col('id')).dropFields('y').as('s')),
  spark => things(spark).select('id', F.explode('m')),
  spark => things(spark).select('id', F.posexplode_outer('xs').as('at', 'x')),
  spark => things(spark).select('id', F.inline(F.array('s', 's'))),
  spark => things(spark).select(F.struct('id', F.col('text').as('t'), F.lit(1)), F.named_struct(F.lit('a'), 'id')),
  spark =>
    things(spark).select(
      F.size('xs'),
      F.array_contains('xs', 2),
      F.sort_array('xs', false),
      F.array_join('xs', '+'),
      F.array_max('xs'),
    ),
  spark =>
    things(spark).select(
      F.array_append('xs', 9),
      F.array_remove('xs', 1),
      F.slice('xs', 1, 2),
      F.get('xs', 1),
      F.array_repeat('id', 2),
    ),
  spark =>
    things(spark).select(
      F.element_at('m', 'b'),
      F.map_keys('m'),
      F.map_entries('m'),
      F.map_contains_key('m', 'a'),
      F.sequence('id', F.lit(3)),
    ),
  spark =>
    things(spark).select(
      F.transform('xs', x => x.plus(F.col('id'))).as('a'),
      F.transform('xs', (x, i) => x.multiply(i)).as('b'),
    ),
  spark =>
    things(spark).select(
      F.filter('xs', x => x.gt(1)).as('a'),
      F.exists('xs', x => x.gt(2)).as('b'),
      F.forall('xs', x => x.gt(2)).as('c'),
    ),
  spark =>
    things(spark).select(
      F.aggregate(
        'xs',
        F.lit(0),
        (total, x) => total.plus(x),
        total => total.multiply(10),
      ).as('a'),
    ),
  spark =>
    things(spark).select(
      F.zip_with('xs', F.array('id'), (a, b) => a.minus(b)).as('a'),
      F.array_sort('xs', (a, b) => b.minus(a)).as('b'),
    ),
  spark =>
    things(spark).select(
      F.transform_values('m', (_, v) => v.plus(1)).as('a'),
      F.map_filter('m', (k, _) => k.equalTo('a')).as('b'),
    ),
  spark => things(spark).select(F.transform('xs', x => F.transform('xs', y => x.multiply(y))).as('a')),
  spark =>
    things(spark).select(
      F.trim('text'),
      F.ltrim('text', F.lit(' H')),
      F.rtrim('text', F.lit('c')),
      F.trim('text', F.lit('a')),
      F.initcap('text'),
    ),
  spark =>
    things(spark).select(
      F.lpad('text', 7, '*'),
      F.substring('text', 2, 3),
      F.instr('text', 'l'),
      F.locate('l', 'text'),
      F.translate('text', 'lo', '1'),
    ),
  spark =>
    things(spark).select(
      F.split('text', '[,; ]'),
      F.regexp_replace('text', 'l+', 'L'),
      F.regexp_extract('text', '(.)o', 1),
      F.substring_index('text', 'o', 1),
    ),
  spark =>
    things(spark).select(
      F.repeat('text', 2),
      F.levenshtein('text', F.lit('a')),
      F.overlay('text', F.lit('_'), 2),
      F.encode('text', 'utf-8'),
    ),
  spark =>
    things(spark).select(
      F.col('cost').multiply(3),
      F.col('cost').divide(F.col('id')),
      F.round('cost', 1),
      F.col('cost').plus(0.5),
    ),
  spark =>
    things(spark).select(
      F.to_json('s'),
      F.to_json('m', { pretty: 'false' }),
      F.to_csv('s'),
      F.get_json_object(F.to_json('s'), '$.x'),
    ),
  spark =>
    things(spark).select(
      F.from_json(F.to_json('s'), 'x BIGINT, z STRING'),
      F.from_csv('text', 'a STRING, b STRING', { sep: ';' }),
    ),
  spark => things(spark).select(F.json_tuple(F.to_json('s'), 'x', 'y')),
  spark => things(spark).select(F.variant_get(F.parse_json(F.to_json('s')), '$.x', 'int'), F.schema_of_json('[1]')),
  spark => events(spark).select(F.year('d'), F.dayofweek('d'), F.hour('t'), F.last_day('d'), F.next_day('d', 'Mon')),
  spark =>
    events(spark).select(F.date_add('d', 1), F.add_months('d', 'id'), F.datediff('t', 'd'), F.months_between('t', 'd')),
  spark =>
    events(spark).select(
      F.date_format('t', 'yyyy/MM HH'),
      F.trunc('d', 'month'),
      F.date_trunc('hour', 't'),
      F.to_date('t'),
    ),
  spark =>
    events(spark).select(
      F.unix_timestamp('t'),
      F.from_unixtime('id'),
      F.to_timestamp(F.lit('03.2024'), 'MM.yyyy'),
      F.from_utc_timestamp('t', 'Asia/Tokyo'),
    ),
  spark =>
    events(spark).select(
      F.timestamp_add('HOUR', 'id', 't'),
      F.timestamp_diff('DAY', 'd', 't'),
      F.extract(F.lit('YEAR'), 'd'),
    ),
  spark =>
    events(spark).select(
      F.col('t').minus(F.col('d')),
      F.col('d').plus(F.make_ym_interval('id')),
      F.make_interval('id', 'id', 'id', 'id', 'id', 'id', 'id'),
      F.make_dt_interval('id', 'id', 'id', 'id'),
    ),
  spark =>
    events(spark)
      .groupBy(F.window('t', '10 minutes', '10 minutes', '1 minute'))
      .count(),
  spark => events(spark).groupBy(F.session_window('t', '5 minutes')).count(),
];
