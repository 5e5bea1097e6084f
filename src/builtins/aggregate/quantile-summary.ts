import { compareDoubles } from '../../values/ordering.js';

/** A kept value. It stands for `span` values, and its rank is uncertain by `slack`. */
interface Sample {
  readonly value: number;
  readonly span: number;
  readonly slack: number;
}

/** Values wait until there are this many. Spark's figure, so that the same values are kept. */
const BUFFER_SIZE = 50_000;

/** The quantile summary of Greenwald and Khanna (2001). */
export class QuantileSummary {
  private samples: Sample[] = [];
  private count = 0;
  private waiting: number[] = [];

  constructor(private readonly relativeError: number) {}

  get isEmpty(): boolean {
    return this.count + this.waiting.length === 0;
  }

  add(value: number): this {
    if (this.waiting.push(value) < BUFFER_SIZE) return this;
    const merged = this.withWaiting();
    this.count += this.waiting.length;
    this.waiting = [];
    this.samples = merged.length >= BUFFER_SIZE / 5 ? this.compressed(merged, this.count) : merged;
    return this;
  }

  /** A summary of both. Each sample's rank is now uncertain by the gap that it falls into in the other. */
  followedBy(later: QuantileSummary): QuantileSummary {
    const both = new QuantileSummary(this.relativeError);
    const sides = [this, later].map(side => ({ samples: side.withWaiting(), count: side.count + side.waiting.length }));
    const samples = sides.flatMap(({ samples }, index) => {
      const other = sides[1 - index];
      const [first, last, gap] = [
        other.samples[0],
        other.samples.at(-1),
        Math.floor(2 * this.relativeError * other.count),
      ];
      return samples.map(sample =>
        last && sample.value >= first.value && sample.value < last.value
          ? { ...sample, slack: sample.slack + gap }
          : sample,
      );
    });
    both.count = sides[0].count + sides[1].count;
    both.samples = this.compressed(
      samples.sort((a, b) => compareDoubles(a.value, b.value)),
      both.count,
    );
    return both;
  }

  query(shares: readonly number[]): number[] {
    const count = this.count + this.waiting.length;
    const samples = this.compressed(this.withWaiting(), count);
    const tolerance = Math.floor(samples.reduce((widest, { span, slack }) => Math.max(widest, span + slack), 0) / 2);
    const last = samples[samples.length - 1];
    return shares.map(share => {
      if (share <= this.relativeError) return samples[0].value;
      if (share >= 1 - this.relativeError) return last.value;
      const rank = Math.ceil(share * count);
      let lowestRank = 0;
      const found = samples.find(({ span, slack }) => {
        lowestRank += span;
        return lowestRank + slack - tolerance <= rank && rank <= lowestRank + tolerance;
      });
      return (found ?? last).value;
    });
  }

  private withWaiting(): Sample[] {
    const { samples } = this;
    const values = Float64Array.from(this.waiting).sort();
    const merged: Sample[] = [];
    let next = 0;
    for (const [index, value] of values.entries()) {
      while (next < samples.length && samples[next].value <= value) merged.push(samples[next++]);
      const isExtreme = merged.length === 0 || (next === samples.length && index === values.length - 1);
      merged.push({
        value,
        span: 1,
        slack: isExtreme ? 0 : Math.floor(2 * this.relativeError * (this.count + index + 1)),
      });
    }
    return merged.concat(samples.slice(next));
  }

  /** Folds samples into their right-hand neighbours while the error allows. The least value always stays. */
  private compressed(samples: readonly Sample[], count: number): Sample[] {
    const kept = samples.slice(-1);
    for (let i = samples.length - 2; i >= 0; i--) {
      const head = kept[kept.length - 1];
      const span = samples[i].span + head.span;
      if (i > 0 && span + head.slack < 2 * this.relativeError * count) kept[kept.length - 1] = { ...head, span };
      else kept.push(samples[i]);
    }
    return kept.reverse();
  }
}
