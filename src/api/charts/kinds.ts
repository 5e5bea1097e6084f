import type { AsyncOptions } from '../session/backend.js';
import { mediaOf, showInTslab } from './notebooks.js';
import { drawLine, drawScatter } from './pairs.js';
import type { Datum, Reducing } from './points.js';
import type { ChartRequest, ChartSpec } from './request.js';
import { drawBoxes, drawDensity, drawHistogram } from './spreads.js';
import { drawTotals } from './totals.js';

function* reduced(request: ChartRequest): Reducing<ChartSpec> {
  const { kind, title = '', width, height } = request;
  const draw = {
    line: drawLine,
    area: drawLine,
    scatter: drawScatter,
    bar: drawTotals,
    barh: drawTotals,
    pie: drawTotals,
    hist: drawHistogram,
    box: drawBoxes,
    kde: drawDensity,
  }[kind];
  const notes: string[] = [];
  const { values, ...drawing } = yield* draw(request, notes);
  if (values.length === 0) notes.push('There are no rows to draw');
  const spec = {
    $schema: 'https://vega.github.io/schema/vega-lite/v5.json',
    title: title || notes.length > 0 ? { text: title || ' ', subtitle: notes } : undefined,
    ...drawing,
    width: width ?? drawing.width ?? 600,
    height: height ?? drawing.height ?? 300,
    data: { values },
    // A label for each mark would be built as an expression from the titles, and doubles the size of the SVG.
    config: {
      aria: false,
      title: { anchor: 'start', subtitleColor: '#666' },
      view: { stroke: null },
      axis: { gridColor: '#eee' },
      legend: { titleLimit: 300 },
    },
  };
  // Vega-Lite takes a property that is present for one that is set.
  return JSON.parse(JSON.stringify(spec));
}

function specNow(request: ChartRequest): ChartSpec {
  const work = reduced(request);
  let step = work.next();
  while (!step.done) step = work.next(step.value.collect() as Datum[]);
  return step.value;
}

async function specAsync(request: ChartRequest, options: AsyncOptions): Promise<ChartSpec> {
  const work = reduced(request);
  let step = work.next();
  while (!step.done) step = work.next((await step.value.collectAsync(options)) as Datum[]);
  return step.value;
}

export const CHARTS = { specNow, specAsync, mediaOf, showInTslab };

export type Charts = typeof CHARTS;
