import type { Frame } from '../frame/frame.js';

export type ChartKind = 'line' | 'area' | 'bar' | 'barh' | 'scatter' | 'pie' | 'hist' | 'box' | 'kde';

/** What any chart may be given. */
export interface ChartOptions {
  readonly title?: string;
  /** Of the plot itself, in pixels. The default is 600. */
  readonly width?: number;
  /** The default is 300. */
  readonly height?: number;
}

/** What `df.plot` was asked to draw. Its names are known to be columns. */
export interface ChartRequest extends ChartOptions {
  readonly frame: Frame;
  readonly kind: ChartKind;
  readonly x: readonly string[];
  readonly y: readonly string[];
  readonly color?: string;
  readonly bins?: number;
  readonly bandwidth?: number;
}

/** A Vega-Lite specification. Its data has the fields `x`, `y` and `series`, whatever the columns are called. */
export interface ChartSpec {
  $schema: string;
  /** Its subtitle says what the chart leaves out. */
  title?: { text: string; subtitle: string[] };
  data: { values: Record<string, string | number | null>[] };
  [property: string]: unknown;
}
