import { lowWord } from '../../values/hash/words.js';
import { CountMinLayout, type SketchItem } from '../../values/sketch/count-min.js';
import type { Long } from '../../values/value.js';
import { accumulator, aggregate } from '../definition.js';

export const countMinSketch = aggregate({
  names: ['count_min_sketch'],
  signature:
    'column: strict integral|string|binary, epsilon: const strict double, confidence: const strict double, seed: const strict int|bigint -> binary',
  summary: "Makes a count-min sketch of how often each value comes, in Spark's binary form.",
  namedArguments: true,
  bind(call) {
    const settings = [1, 2, 3].map(index => call.constant(index));
    if (settings.includes(null)) throw call.mismatch('UNEXPECTED_NULL', 'epsilon, confidence and seed cannot be null');
    const [epsilon, confidence, seed] = settings as [number, number, Long];
    if (!(epsilon > 0 && confidence > 0 && confidence < 1)) {
      throw call.mismatch('VALUE_OUT_OF_RANGE', 'epsilon must be positive, and confidence between 0 and 1');
    }
    const layout = CountMinLayout.within(epsilon, confidence, lowWord(seed));
    return {
      nullable: false,
      accumulator: accumulator({
        init: () => layout.newCounters(),
        add(counters, value: SketchItem) {
          for (const place of layout.placesOf(value)) counters[place]++;
          return counters;
        },
        merge: (earlier, later) => earlier.map((count, place) => count + later[place]),
        result: counters => layout.serialised(counters),
      }),
    };
  },
});
