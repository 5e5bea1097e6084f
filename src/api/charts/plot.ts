import { checkedText, nameNode } from '../column/arguments.js';
import type { Frame } from '../frame/frame.js';
import type { RowOf, Shaped } from '../typing/names.js';
import { Chart } from './chart.js';
import type { ChartKind, ChartOptions } from './request.js';

type Name<F extends Shaped> = keyof RowOf<F> & string;

/** One column, or several that are drawn as series. */
type Names<F extends Shaped> = Name<F> | readonly Name<F>[];

/** The columns of a chart of one thing against another. */
export interface PairOptions<F extends Shaped> extends ChartOptions {
  readonly x: Name<F>;
  readonly y: Names<F>;
  /** The column whose values are the series. */
  readonly color?: Name<F>;
}

/** The columns of a chart of totals. Without `y`, rows are counted. */
export interface TotalOptions<F extends Shaped> extends Omit<PairOptions<F>, 'y'> {
  readonly y?: Names<F>;
}

/** The columns of a chart of how values are spread. Without any, it is of every numeric column. */
export interface SpreadOptions<F extends Shaped> extends ChartOptions {
  readonly x?: Names<F>;
  /** The column whose values are the series. */
  readonly color?: Name<F>;
}

type Given = ChartOptions & { x?: unknown; y?: unknown; color?: string };

/** Charts of a frame, with PySpark's kinds. The engine reduces the rows, so a chart of millions is small. */
export class DataFramePlot<F extends Shaped> {
  readonly #frame: Frame;

  constructor(frame: Frame) {
    this.#frame = frame;
  }

  #chart(kind: ChartKind, options: Given = {}): Chart {
    const frame = this.#frame;
    // A column's whole name comes first, so that one with a dot needs no backticks.
    const written = (given: unknown): string => {
      const name = checkedText(given, "A column's name");
      const text = frame.fields.some(field => field.name === name) ? `\`${name.replaceAll('`', '``')}\`` : name;
      frame.select([nameNode(text)]);
      return text;
    };
    const [x, y, [color]] = [options.x, options.y, options.color].map(names => [names ?? []].flat().map(written));
    return new Chart({ ...options, frame, kind, x, y, color });
  }

  /** A line through the rows in the order of `x`. A long one is thinned, and keeps its peaks. */
  line(options: PairOptions<F>): Chart {
    return this.#chart('line', options);
  }

  /** A line with the area beneath it filled. Series overlap, and are not stacked. */
  area(options: PairOptions<F>): Chart {
    return this.#chart('area', options);
  }

  /** A point for each row. Of points that would hide one another, one is kept. */
  scatter(options: PairOptions<F>): Chart {
    return this.#chart('scatter', options);
  }

  /** A bar for each value of `x`, as high as its rows' sum of `y`. */
  bar(options: TotalOptions<F>): Chart {
    return this.#chart('bar', options);
  }

  /** Bars that lie on their side. Either of `x` and `y` may be the one that holds the numbers. */
  barh(options: TotalOptions<F>): Chart {
    return this.#chart('barh', options);
  }

  /** A slice for each value of `x`, as large as its rows' sum of `y`. */
  pie(options: ChartOptions & { readonly x: Name<F>; readonly y?: Name<F> }): Chart {
    return this.#chart('pie', options);
  }

  /** How many values fall in each of equal bins. Without `bins`, there are about 20, with round edges. */
  hist(options?: SpreadOptions<F> & { readonly bins?: number }): Chart {
    return this.#chart('hist', options);
  }

  /** Quartiles, whiskers and outliers. With both `x` and `y`, there is a box of `y` for each value of `x`. */
  box(options?: SpreadOptions<F> & { readonly y?: Names<F> }): Chart {
    return this.#chart('box', options);
  }

  /** A Gaussian estimate of density. The `bandwidth` is in the values' own units, and by default follows Silverman's rule. */
  kde(options?: SpreadOptions<F> & { readonly bandwidth?: number }): Chart {
    return this.#chart('kde', options);
  }
}
