import type { ColumnOrName } from '../column/arguments.js';
import type { Aggregate, ColumnOr, ColumnsOrNames, Labelled } from '../typing/calls.js';
import { wrapper } from './wrapper.js';

type Certain<Parameters extends readonly unknown[], T> = Aggregate<Parameters, 'certain', T>;

type OrNull<Parameters extends readonly unknown[], T> = Aggregate<Parameters, 'nullable', T>;

/** Some value of the group. */
export const any_value: Aggregate<[column: ColumnOrName, ignoreNulls?: ColumnOr<boolean>], 'sameOrNull'> =
  wrapper('any_value');

/** An estimate of the number of different values, by HyperLogLog++. */
export const approx_count_distinct: Certain<[column: ColumnOrName, relativeError?: ColumnOr<number>], number> =
  wrapper('approx_count_distinct');

/** The same as `approx_count_distinct`. */
export const approxCountDistinct: typeof approx_count_distinct = wrapper('approx_count_distinct');

/** A value of the column near a percentile from 0 to 1, or one for each in an array. */
export const percentile_approx: Aggregate<
  [column: ColumnOrName, percentage: ColumnOr<number | readonly number[]>, accuracy?: ColumnOr<number>],
  'quantiles',
  'same'
> = wrapper('percentile_approx');

/** The same as `percentile_approx`. */
export const approx_percentile: typeof percentile_approx = wrapper('approx_percentile');

/** The mean. */
export const avg: Labelled<'avg', 'meanOrNull'> = wrapper('avg');

/** The same as `avg`. */
export const mean: typeof avg = wrapper('avg');

/** The bits that are set in every value. */
export const bit_and: Aggregate<[column: ColumnOrName], 'numericOrNull'> = wrapper('bit_and');

/** The bits that are set in any value. */
export const bit_or: Aggregate<[column: ColumnOrName], 'numericOrNull'> = wrapper('bit_or');

/** The bits that are set in an odd number of values. */
export const bit_xor: Aggregate<[column: ColumnOrName], 'numericOrNull'> = wrapper('bit_xor');

/** A bitmap with the bit at each position set. */
export const bitmap_construct_agg: Certain<[position: ColumnOrName], Uint8Array> = wrapper('bitmap_construct_agg');

/** The union of bitmaps. */
export const bitmap_or_agg: Certain<[bitmap: ColumnOrName], Uint8Array> = wrapper('bitmap_or_agg');

/** Whether the condition holds in every row. */
export const bool_and: OrNull<[condition: ColumnOrName], boolean> = wrapper('bool_and');

/** The same as `bool_and`. */
export const every: typeof bool_and = wrapper('every');

/** Whether the condition holds in any row. */
export const bool_or: OrNull<[condition: ColumnOrName], boolean> = wrapper('bool_or');

/** The same as `bool_or`. */
export const any: typeof bool_or = wrapper('any');

/** The same as `bool_or`. */
export const some: typeof bool_or = wrapper('some');

/** An array of the values that are not null. */
export const collect_list: Aggregate<[column: ColumnOrName], 'collected'> = wrapper('collect_list');

/** The same as `collect_list`. */
export const array_agg: typeof collect_list = wrapper('array_agg');

/** An array of the different values that are not null. */
export const collect_set: Aggregate<[column: ColumnOrName], 'collected'> = wrapper('collect_set');

/** Pearson's correlation. */
export const corr: OrNull<[x: ColumnOrName, y: ColumnOrName], number> = wrapper('corr');

/** The number of values that are not null, or with `'*'` the number of rows. */
export const count: Labelled<'count', 'certain', number> = wrapper('count');

/** The number of different rows of these columns that have no null. */
export const count_distinct: Certain<[...columns: ColumnsOrNames[]], number> = wrapper('count', {
  rest: 0,
  distinct: true,
});

/** The same as `count_distinct`. */
export const countDistinct: typeof count_distinct = wrapper('count', { rest: 0, distinct: true });

/** The number of rows in which the condition holds. */
export const count_if: Certain<[condition: ColumnOrName], number> = wrapper('count_if');

/** A count-min sketch of the values, in Spark's binary form. */
export const count_min_sketch: Certain<
  [column: ColumnOrName, eps: ColumnOr<number>, confidence: ColumnOr<number>, seed?: ColumnOr<number>],
  Uint8Array
> = wrapper('count_min_sketch', { defaults: { 3: 0 } });

/** The covariance of a population. */
export const covar_pop: OrNull<[x: ColumnOrName, y: ColumnOrName], number> = wrapper('covar_pop');

/** The covariance of a sample. */
export const covar_samp: OrNull<[x: ColumnOrName, y: ColumnOrName], number> = wrapper('covar_samp');

/** The first value, or the first that is not null. */
export const first: Aggregate<[column: ColumnOrName, ignoreNulls?: ColumnOr<boolean>], 'sameOrNull'> = wrapper('first');

/** The same as `first`. */
export const first_value: typeof first = wrapper('first_value');

/** 1 in a subtotal over all the values of this key, and otherwise 0. */
export const grouping: Certain<[column: ColumnOrName], number> = wrapper('grouping');

/** The `grouping` of each key as the bits of one number. */
export const grouping_id: Certain<[...columns: ColumnsOrNames[]], number> = wrapper('grouping_id', { rest: 0 });

/** An approximate histogram: the centre `x` and the height `y` of each bin. */
export const histogram_numeric: OrNull<[column: ColumnOrName, bins: ColumnOrName], { x: unknown; y: number }[]> =
  wrapper('histogram_numeric');

/** A HyperLogLog sketch of the values, in the binary form of Apache DataSketches. */
export const hll_sketch_agg: Certain<[column: ColumnOrName, lgConfigK?: ColumnOr<number>], Uint8Array> =
  wrapper('hll_sketch_agg');

/** The union of HyperLogLog sketches. */
export const hll_union_agg: Certain<[sketch: ColumnOrName, allowDifferentLgConfigK?: ColumnOr<boolean>], Uint8Array> =
  wrapper('hll_union_agg');

/** The excess kurtosis. */
export const kurtosis: OrNull<[column: ColumnOrName], number> = wrapper('kurtosis');

/** The last value, or the last that is not null. */
export const last: Aggregate<[column: ColumnOrName, ignoreNulls?: ColumnOr<boolean>], 'sameOrNull'> = wrapper('last');

/** The same as `last`. */
export const last_value: typeof last = wrapper('last_value');

/** The values that are not null, joined by a delimiter. */
export const listagg: Aggregate<[column: ColumnOrName, delimiter?: ColumnOr<string | Uint8Array>], 'sequenceOrNull'> =
  wrapper('listagg', { text: [1] });

/** The same as `listagg`. */
export const string_agg: typeof listagg = wrapper('string_agg', { text: [1] });

/** `listagg` of each different value once. */
export const listagg_distinct: Aggregate<
  [column: ColumnOrName, delimiter?: ColumnOr<string | Uint8Array>],
  'sequenceOrNull'
> = wrapper('listagg', { text: [1], distinct: true });

/** The same as `listagg_distinct`. */
export const string_agg_distinct: typeof listagg_distinct = wrapper('string_agg', { text: [1], distinct: true });

/** The greatest value. */
export const max: Labelled<'max', 'sameOrNull'> = wrapper('max');

/** The value in the row where `order` is greatest. */
export const max_by: Aggregate<[column: ColumnOrName, order: ColumnOrName], 'sameOrNull'> = wrapper('max_by');

/** The middle value, or the mean of the two in the middle. */
export const median: Aggregate<[column: ColumnOrName], 'percentile'> = wrapper('median');

/** The least value. */
export const min: Labelled<'min', 'sameOrNull'> = wrapper('min');

/** The value in the row where `order` is least. */
export const min_by: Aggregate<[column: ColumnOrName, order: ColumnOrName], 'sameOrNull'> = wrapper('min_by');

/** The commonest value. With `deterministic`, the least of those that tie. */
export const mode: Aggregate<[column: ColumnOrName, deterministic?: ColumnOr<boolean>], 'sameOrNull'> = wrapper('mode');

/** The exact percentile from 0 to 1, interpolated, or one for each in an array. */
export const percentile: Aggregate<
  [column: ColumnOrName, percentage: ColumnOr<number | readonly number[]>, frequency?: ColumnOr<number>],
  'quantiles',
  'exact'
> = wrapper('percentile');

/** The product, as a DOUBLE. */
export const product: OrNull<[column: ColumnOrName], number> = wrapper('product');

/** The mean of `x` over the rows in which neither is null. */
export const regr_avgx: Aggregate<[y: ColumnOrName, x: ColumnOrName], 'meanOfSecond'> = wrapper('regr_avgx');

/** The mean of `y` over the rows in which neither is null. */
export const regr_avgy: Aggregate<[y: ColumnOrName, x: ColumnOrName], 'meanOrNull'> = wrapper('regr_avgy');

/** The number of rows in which neither is null. */
export const regr_count: Certain<[y: ColumnOrName, x: ColumnOrName], number> = wrapper('regr_count');

/** The intercept of the least-squares line. */
export const regr_intercept: OrNull<[y: ColumnOrName, x: ColumnOrName], number> = wrapper('regr_intercept');

/** The share of the variance of `y` that the least-squares line explains. */
export const regr_r2: OrNull<[y: ColumnOrName, x: ColumnOrName], number> = wrapper('regr_r2');

/** The slope of the least-squares line. */
export const regr_slope: OrNull<[y: ColumnOrName, x: ColumnOrName], number> = wrapper('regr_slope');

/** The sum of the squared deviations of `x`. */
export const regr_sxx: OrNull<[y: ColumnOrName, x: ColumnOrName], number> = wrapper('regr_sxx');

/** The sum of the products of the deviations of `x` and `y`. */
export const regr_sxy: OrNull<[y: ColumnOrName, x: ColumnOrName], number> = wrapper('regr_sxy');

/** The sum of the squared deviations of `y`. */
export const regr_syy: OrNull<[y: ColumnOrName, x: ColumnOrName], number> = wrapper('regr_syy');

/** The skewness. */
export const skewness: OrNull<[column: ColumnOrName], number> = wrapper('skewness');

/** The standard deviation of a sample. */
export const stddev_samp: OrNull<[column: ColumnOrName], number> = wrapper('stddev_samp');

/** The same as `stddev_samp`. */
export const stddev: typeof stddev_samp = wrapper('stddev');

/** The same as `stddev_samp`. */
export const std: typeof stddev_samp = wrapper('std');

/** The standard deviation of a population. */
export const stddev_pop: OrNull<[column: ColumnOrName], number> = wrapper('stddev_pop');

/** The total. */
export const sum: Labelled<'sum', 'total'> = wrapper('sum');

/** The total of the different values. */
export const sum_distinct: Aggregate<[column: ColumnOrName], 'total'> = wrapper('sum', { distinct: true });

/** The same as `sum_distinct`. */
export const sumDistinct: typeof sum_distinct = wrapper('sum', { distinct: true });

/** `avg` that gives null when it overflows. */
export const try_avg: Aggregate<[column: ColumnOrName], 'meanOrNull'> = wrapper('try_avg');

/** `sum` that gives null when it overflows. */
export const try_sum: Aggregate<[column: ColumnOrName], 'total'> = wrapper('try_sum');

/** The variance of a population. */
export const var_pop: OrNull<[column: ColumnOrName], number> = wrapper('var_pop');

/** The variance of a sample. */
export const var_samp: OrNull<[column: ColumnOrName], number> = wrapper('var_samp');

/** The same as `var_samp`. */
export const variance: typeof var_samp = wrapper('variance');
