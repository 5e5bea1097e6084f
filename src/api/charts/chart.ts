import { CHARTS } from '#charts';
import { needsExtras } from '../../errors/index.js';
import type { AsyncOptions } from '../session/backend.js';
import type { Charts } from './kinds.js';
import type { ChartRequest, ChartSpec } from './request.js';

let charts: Charts | undefined = CHARTS;

export function loadCharts(loaded: Charts): void {
  charts = loaded;
}

async function loadedCharts(): Promise<Charts> {
  charts ??= (await import('./kinds.js')).CHARTS;
  return charts;
}

/** A chart of a frame. Its rows are reduced once, when it is first drawn or its `spec` is read. */
export class Chart {
  readonly #request: ChartRequest;
  #spec?: ChartSpec;

  constructor(request: ChartRequest) {
    this.#request = request;
  }

  /** The Vega-Lite specification, with its data inside. For a frame that must be awaited, use `toSpec`. */
  get spec(): ChartSpec {
    if (!charts) throw needsExtras("a chart's spec", 'chart.toSpec()');
    this.#spec ??= charts.specNow(this.#request);
    return this.#spec;
  }

  /** The same as `spec`, for any frame: one on a cluster too. */
  async toSpec(options: AsyncOptions = {}): Promise<ChartSpec> {
    this.#spec ??= await (await loadedCharts()).specAsync(this.#request, options);
    return this.#spec;
  }

  /** The chart as SVG text. It needs the packages `vega` and `vega-lite`. */
  async toSVG(options: AsyncOptions = {}): Promise<string> {
    return (await import('./render.js')).svgOf(await this.toSpec(options));
  }

  /** Writes an `.svg` file, or an `.html` page that needs no network, in place of any file at that path. */
  async save(path: string | URL, options: AsyncOptions = {}): Promise<void> {
    return (await import('./render.js')).save(path, () => this.toSVG(options));
  }
}

/** Has the objects of a class show themselves in Deno's Jupyter kernel and in tslab, and as `text` anywhere else. */
export function displayInNotebooks<Shown extends object>(prototype: Shown, text: (shown: Shown) => string): void {
  Object.defineProperties(prototype, {
    [Symbol.for('Jupyter.display')]: {
      async value(this: Shown) {
        return { 'text/plain': text(this), ...(await (await loadedCharts()).mediaOf(this)) };
      },
    },
    [Symbol.for('nodejs.util.inspect.custom')]: {
      value(this: Shown) {
        charts?.showInTslab(this);
        return text(this);
      },
    },
  });
}

displayInNotebooks(Chart.prototype, () => 'Chart');
