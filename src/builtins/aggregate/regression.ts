import { SparkError } from '../../errors/index.js';
import { ansiAdvice } from '../../values/number/errors.js';
import { type AggregateDefinition, accumulator, aggregate } from '../definition.js';
import { addMoment, joinMoments, type Moments, noMoments } from './moments.js';

/** Two variables' moments, and the sums of the products of their distances from their means. */
interface Comoments {
  readonly x: Moments;
  readonly y: Moments;
  xy: number;
  /** These equal `x.m2` and `y.m2` but for rounding, and Spark's correlation uses them. */
  xx: number;
  yy: number;
}

function addPair(state: Comoments, x: number, y: number): Comoments {
  const dx = x - state.x.mean;
  const dy = y - state.y.mean;
  addMoment(state.x, x);
  addMoment(state.y, y);
  state.xy += dx * (y - state.y.mean);
  state.xx += dx * (x - state.x.mean);
  state.yy += dy * (y - state.y.mean);
  return state;
}

const noPairs = (): Comoments => ({ x: noMoments(), y: noMoments(), xy: 0, xx: 0, yy: 0 });

function joinPairs(a: Comoments, b: Comoments): Comoments {
  const n = a.x.n + b.x.n;
  const [dx, dy] = [b.x.mean - a.x.mean, b.y.mean - a.y.mean];
  const between = (first: number, second: number): number => first * (n === 0 ? 0 : second / n) * a.x.n * b.x.n;
  return {
    x: joinMoments(a.x, b.x),
    y: joinMoments(a.y, b.y),
    xy: a.xy + b.xy + between(dx, dy),
    xx: a.xx + b.xx + between(dx, dx),
    yy: a.yy + b.yy + between(dy, dy),
  };
}

function mergePairs(a: Comoments, b: Comoments): Comoments {
  if (a.x.n > 0 && b.x.n > 0) return joinPairs(a, b);
  const only = a.x.n === 0 ? b : a;
  return { ...only, x: { ...only.x }, y: { ...only.y } };
}

type Statistic = (state: Comoments, ansi: boolean) => number | null;

/** The statistic's `x` is the first argument, unless `xLast`. */
function paired(name: string, summary: string, statistic: Statistic, xLast = false): AggregateDefinition {
  return aggregate({
    names: [name],
    signature: `${name.startsWith('regr_') ? 'y: double, x: double' : 'expr1: double, expr2: double'} -> double`,
    summary,
    bind: ({ ansi }) => ({
      accumulator: accumulator<Comoments>({
        init: noPairs,
        add: xLast ? (state, y: number, x: number) => addPair(state, x, y) : addPair,
        merge: mergePairs,
        gather: joinPairs,
        result: state => (state.x.n === 0 ? null : statistic(state, ansi)),
      }),
    }),
  });
}

const correlation: Statistic = ({ x, xy, xx, yy }, ansi) => {
  if (x.n === 1) return null;
  const spread = Math.sqrt(xx * yy);
  if (spread !== 0) return xy / spread;
  if (!ansi) return null;
  throw new SparkError('DIVIDE_BY_ZERO', `The correlation with a constant column is undefined. ${ansiAdvice()}`);
};

const determination: Statistic = (state, ansi) => {
  if (state.xx === 0) return null;
  if (state.yy === 0) return 1;
  const r = correlation(state, ansi);
  return r === null ? null : r * r;
};

export const regression = [
  paired('corr', "Gives Pearson's correlation of the pairs.", correlation),
  paired('covar_pop', 'Gives the covariance of a population of pairs.', ({ x, xy }) => xy / x.n),
  paired('covar_samp', 'Gives the covariance of a sample of pairs.', ({ x, xy }) =>
    x.n === 1 ? null : xy / (x.n - 1),
  ),
  paired('regr_r2', 'Gives the share of the variance that a straight line explains.', determination),
  paired('regr_sxx', 'Gives the sum of the squared distances of x from its mean.', ({ x }) => x.m2, true),
  paired('regr_syy', 'Gives the sum of the squared distances of y from its mean.', ({ y }) => y.m2, true),
  paired('regr_sxy', 'Gives the sum of the products of the distances of x and y from their means.', ({ xy }) => xy),
  paired(
    'regr_slope',
    'Gives the slope of the least-squares line.',
    ({ x, xy }) => (x.m2 === 0 ? null : xy / x.m2),
    true,
  ),
  paired(
    'regr_intercept',
    'Gives the value of the least-squares line where x is zero.',
    ({ x, y, xy }) => (x.m2 === 0 ? null : y.mean - (xy / x.m2) * x.mean),
    true,
  ),
];
