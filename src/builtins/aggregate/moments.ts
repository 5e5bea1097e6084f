import { type AggregateDefinition, accumulator, aggregate } from '../definition.js';

/** A count, a mean, and the sums of the second to fourth powers of the distances from it. */
export interface Moments {
  n: number;
  mean: number;
  m2: number;
  m3: number;
  m4: number;
}

export const noMoments = (): Moments => ({ n: 0, mean: 0, m2: 0, m3: 0, m4: 0 });

/** Welford's update, with its operations in the order that gives Spark's last digit. */
export function addMoment(state: Moments, value: number): Moments {
  const delta = value - state.mean;
  const step = delta / ++state.n;
  const deltaSquared = delta * delta;
  const stepSquared = step * step;
  state.mean += step;
  state.m2 += delta * (delta - step);
  state.m3 = state.m3 - 3 * step * state.m2 + delta * (deltaSquared - stepSquared);
  state.m4 =
    state.m4 - 4 * step * state.m3 - 6 * stepSquared * state.m2 + delta * (delta * deltaSquared - step * stepSquared);
  return state;
}

/** Pébay's formulas for two sets of values, again in Spark's order. Even an empty set may round the other's mean. */
export function joinMoments(a: Moments, b: Moments): Moments {
  const n = a.n + b.n;
  const delta = b.mean - a.mean;
  const step = n === 0 ? 0 : delta / n;
  return {
    n,
    mean: a.mean + step * b.n,
    m2: a.m2 + b.m2 + delta * step * a.n * b.n,
    m3: a.m3 + b.m3 + step * step * delta * a.n * b.n * (a.n - b.n) + 3 * step * (a.n * b.m2 - b.n * a.m2),
    m4:
      a.m4 +
      b.m4 +
      step * step * step * delta * a.n * b.n * (a.n * a.n - a.n * b.n + b.n * b.n) +
      6 * step * step * (a.n * a.n * b.m2 + b.n * b.n * a.m2) +
      4 * step * (a.n * b.m3 - b.n * a.m3),
  };
}

const mergeMoments = (a: Moments, b: Moments): Moments =>
  a.n === 0 || b.n === 0 ? { ...(a.n === 0 ? b : a) } : joinMoments(a, b);

function moment(names: string[], summary: string, statistic: (moments: Moments) => number | null): AggregateDefinition {
  const result = (state: Moments): number | null => (state.n === 0 ? null : statistic(state));
  const fields = accumulator({ init: noMoments, add: addMoment, merge: mergeMoments, gather: joinMoments, result });
  return aggregate({ names, signature: 'expr: double -> double', summary, bind: () => ({ accumulator: fields }) });
}

export const moments = [
  moment(['var_pop'], 'Gives the variance of a population.', ({ n, m2 }) => m2 / n),
  moment(['var_samp', 'variance'], 'Gives the variance of a sample.', ({ n, m2 }) => (n === 1 ? null : m2 / (n - 1))),
  moment(['stddev_pop'], 'Gives the standard deviation of a population.', ({ n, m2 }) => Math.sqrt(m2 / n)),
  moment(['stddev_samp', 'stddev', 'std'], 'Gives the standard deviation of a sample.', ({ n, m2 }) =>
    n === 1 ? null : Math.sqrt(m2 / (n - 1)),
  ),
  moment(['skewness'], 'Measures how lopsided the values are.', ({ n, m2, m3 }) =>
    m2 === 0 ? null : (Math.sqrt(n) * m3) / Math.sqrt(m2 * m2 * m2),
  ),
  moment(['kurtosis'], 'Measures how heavy the tails are, beyond those of a normal distribution.', ({ n, m2, m4 }) =>
    m2 === 0 ? null : (n * m4) / (m2 * m2) - 3,
  ),
];
