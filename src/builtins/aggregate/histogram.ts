import * as T from '../../types/index.js';
import { JavaRandom } from '../../values/random/java-random.js';
import type { Long } from '../../values/value.js';
import { accumulator, aggregate } from '../definition.js';
import { viaDouble } from './percentiles.js';

interface Histogram {
  readonly bins: { centre: number; height: number }[];
  /** Chooses between pairs of bins that are equally near. */
  readonly random: JavaRandom;
}

/** Spark's seed, so that ties fall the same way. */
const SEED = 31183;

function mergeNearest({ bins, random }: Histogram): void {
  const gapAt = (index: number): number => bins[index + 1].centre - bins[index].centre;
  let [nearest, ties] = [0, 1];
  for (let index = 1; index < bins.length - 1; index++) {
    if (gapAt(index) < gapAt(nearest)) [nearest, ties] = [index, 1];
    else if (gapAt(index) === gapAt(nearest) && random.nextDouble() <= 1 / ++ties) nearest = index;
  }
  const [a, b] = [bins[nearest], bins[nearest + 1]];
  const height = a.height + b.height;
  bins.splice(nearest, 2, { centre: a.centre * (a.height / height) + (b.centre / height) * b.height, height });
}

/** The streaming histogram of Ben-Haim and Tom-Tov (2010). */
function addValue(histogram: Histogram, value: number, most: number, height = 1): Histogram {
  const { bins } = histogram;
  let low = 0;
  for (let high = bins.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (bins[middle].centre < value) low = middle + 1;
    else high = middle;
  }
  if (bins[low]?.centre === value) bins[low].height += height;
  else bins.splice(low, 0, { centre: value, height });
  if (bins.length > most) mergeNearest(histogram);
  return histogram;
}

export const histogramNumeric = aggregate({
  names: ['histogram_numeric'],
  signature: 'expr: numeric|date|timestamp|timestamp_ntz|year_month|day_time, nb: const int -> array',
  summary: 'Makes a histogram of nb bins of uneven width, as structs of centre x and height y.',
  bind(call) {
    const most = call.constant(1) as number | null;
    if (most === null) throw call.mismatch('UNEXPECTED_NULL', 'the number of bins cannot be null');
    if (most < 2) throw call.mismatch('VALUE_OUT_OF_RANGE', 'it needs at least 2 bins');
    const { to, from } = viaDouble(call.types[0]);
    return {
      type: new T.ArrayType(new T.StructType([T.field('x', call.types[0]), T.field('y', T.DOUBLE)])),
      accumulator: accumulator<Histogram>({
        init: () => ({ bins: [], random: new JavaRandom(SEED) }),
        add: (histogram, value: Long) => addValue(histogram, to(value), most),
        merge: (earlier, later) =>
          later.bins.reduce((both, { centre, height }) => addValue(both, centre, most, height), {
            bins: earlier.bins.map(bin => ({ ...bin })),
            random: new JavaRandom(SEED),
          }),
        sequential: true,
        result: ({ bins }) => (bins.length ? bins.map(({ centre, height }) => [from(centre), height]) : null),
      }),
    };
  },
});
