import { isIntegral, isNumeric, quoteName } from '../../types/index.js';
import {
  type Axis,
  axisOf,
  bucketText,
  channel,
  counted,
  type Datum,
  type Drawing,
  grouped,
  measureOf,
  numberText,
  type Reducing,
  type Rows,
  refusal,
  type Series,
  seriesOf,
  stacked,
  titleOf,
} from './points.js';
import type { ChartRequest } from './request.js';

const [MAX_BINS, MAX_BOXES, MAX_OUTLIERS] = [1000, 30, 2000];
/** Quartiles of more values than this are estimated, in bounded memory. */
const MOST_SORTED = 1_000_000;

function* spreadOf(
  request: ChartRequest,
  notes: string[],
  most?: number,
): Reducing<Series & { axis: Pick<Axis, 'title' | 'kind'>; axes: Axis[] }> {
  const numeric = request.frame.fields.filter(({ dataType }) => isNumeric(dataType)).map(({ name }) => quoteName(name));
  const given = [...request.x, ...request.y];
  const axes = (given.length > 0 ? given : numeric.filter(name => name !== request.color)).map(name =>
    measureOf(request, name, true),
  );
  if (axes.length === 0) throw refusal(`plot.${request.kind} needs a numeric column, and the frame has none.`);
  const series = yield* seriesOf(stacked(request, axes, {}), ['y'], request, notes, true, most);
  return { ...series, axes, axis: { title: titleOf(axes), kind: axes[0].kind } };
}

/** About 20 bins, whose width is 1, 2 or 5 times a power of ten. Whole numbers and days are never cut. */
function roundBins(low: number, high: number, unit: number): { start: number; step: number; count: number } {
  const rough = Math.max((high / 20 - low / 20) / (unit || 1), unit && 1) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find(factor => factor * power * 1.4 >= rough)! * power * (unit || 1);
  const start = Math.floor(low / step) * step;
  return { start, step, count: Math.floor(high / step - start / step + 1e-9) + 1 };
}

export function* drawHistogram(request: ChartRequest, notes: string[]): Reducing<Drawing> {
  const { bins } = request;
  if (bins !== undefined && !(Number.isInteger(bins) && bins >= 1 && bins <= MAX_BINS)) {
    throw refusal(`bins must be a whole number from 1 to ${MAX_BINS}, and is ${bins}.`);
  }
  const { rows, extents, color, axis, axes, count: total } = yield* spreadOf(request, notes);
  const [low, high] = total > 0 ? extents.y : [0, 0];
  const isDays = axis.kind === 'time' && (high - low > 20 * 864e5 || axes[0].type.kind === 'date');
  const unit = isDays ? 864e5 : Number(axes.every(({ type }) => isIntegral(type)));
  const { start, step, count } =
    bins && high > low ? { start: low, step: high / bins - low / bins, count: bins } : roundBins(low, high, unit);
  // The nudge keeps a value that is written as an edge, such as 0.3, in the bin that starts there.
  const bin = `greatest(least(int((y - ${numberText(start)}) / ${numberText(step)} + 1e-9), ${count - 1}), 0) bin`;
  const found = yield grouped(rows, ['series', bin], ['count(*) n']).orderBy('bin', 'series') as Rows;
  const edge = (index: number): number => Number((start + index * step).toPrecision(15));
  return {
    values: found.map(({ series, bin, n }) => ({
      x: edge(bin as number),
      x2: edge((bin as number) + 1),
      y: n,
      series,
    })),
    mark: {
      type: 'bar',
      orient: 'vertical',
      stroke: count > 100 ? null : 'white',
      strokeWidth: 0.5,
      opacity: color ? 0.6 : 1,
    },
    encoding: {
      x: channel('x', axis),
      x2: { field: 'x2' },
      y: { ...channel('y', { title: 'rows', kind: 'number' }, true), stack: null, axis: { tickMinStep: 1 } },
      y2: { datum: 0 },
      color,
    },
  };
}

/** Each series' size, deviation and quartiles. */
function summaries({ rows, count }: Series): Rows {
  const quartiles = `${count > MOST_SORTED ? 'percentile_approx' : 'percentile'}(y, array(0.25, 0.5, 0.75)) q`;
  const found = grouped(rows, ['series'], ['count(*) n', 'stddev(y) deviation', quartiles]);
  return found.selectExpr('series', 'n', 'deviation', 'q[0] q1', 'q[1] median', 'q[2] q3') as Rows;
}

export function* drawDensity(request: ChartRequest, notes: string[]): Reducing<Drawing> {
  if (request.bandwidth !== undefined && !(request.bandwidth > 0))
    throw refusal(`bandwidth must be above 0, and is ${request.bandwidth}.`);
  const spread = yield* spreadOf(request, notes);
  const values: Datum[] = [];
  // Values are first gathered in fine bins, each at its mean, so the kernel is applied to thousands and not millions.
  const bins = yield grouped(
    spread.rows,
    ['series', `${bucketText('y', spread.extents.y, 4096)} bin`],
    ['count(*) n', 'avg(y) mean'],
  );
  for (const { series, ...summary } of yield summaries(spread)) {
    const { n, deviation, q1, q3 } = summary as Record<string, number>;
    const width = request.bandwidth ?? (0.9 * Math.min(deviation, (q3 - q1) / 1.34 || deviation) * n ** -0.2 || 1);
    const own = bins.filter(bin => bin.series === series) as { n: number; mean: number }[];
    const means = own.map(({ mean }) => mean);
    const [low, high] = [Math.min(...means) - 3 * width, Math.max(...means) + 3 * width];
    // Half of the points follow the bulk of the values, which an even grid could step over when some lie far out.
    const [from, to] = [Math.max(low, q1 - 2 * (q3 - q1) - 3 * width), Math.min(high, q3 + 2 * (q3 - q1) + 3 * width)];
    const grid = (a: number, b: number): number[] => Array.from({ length: 121 }, (_, i) => a + ((b - a) * i) / 120);
    for (const x of [...new Set([...grid(low, high), ...grid(from, to)])].sort((a, b) => a - b)) {
      const sum = own.reduce((total, bin) => total + bin.n * Math.exp(-0.5 * ((x - bin.mean) / width) ** 2), 0);
      values.push({ x, y: sum / (n * width * Math.sqrt(2 * Math.PI)), series });
    }
  }
  const y = channel('y', { title: 'density', kind: 'number' }, true);
  return { values, mark: 'line', encoding: { x: channel('x', spread.axis), y, color: spread.color } };
}

export function* drawBoxes(given: ChartRequest, notes: string[]): Reducing<Drawing> {
  const hasGroups = given.x.length === 1 && given.y.length > 0;
  if (hasGroups && given.color !== undefined && given.color !== given.x[0])
    throw refusal('plot.box groups by x or by color, and not by both.');
  const isTurned = hasGroups && given.y.length === 1 && axisOf(given.frame, given.y[0]).kind === 'text';
  const request = hasGroups
    ? { ...given, x: [], y: isTurned ? given.x : given.y, color: (isTurned ? given.y : given.x)[0] }
    : given;
  const spread = yield* spreadOf(request, notes, MAX_BOXES);
  const boxes = yield summaries(spread);
  if (spread.count > MOST_SORTED) notes.push('Quartiles are estimated, to within 0.01% in rank');
  const fences = boxes.map(({ series, q1, q3 }) => {
    const reach = 1.5 * ((q3 as number) - (q1 as number));
    return [series, (q1 as number) - reach, (q3 as number) + reach];
  });
  const fenced = spread.rows.join(
    given.frame.context.session.createDataFrame(fences, 'series STRING, lo DOUBLE, hi DOUBLE'),
    'series',
  ) as Rows;
  const inside = 'FILTER (WHERE y BETWEEN lo AND hi)';
  const ends = yield grouped(
    fenced,
    ['series'],
    [`min(y) ${inside} lower`, `max(y) ${inside} upper`, `count(*) - count(*) ${inside} outliers`],
  );
  const outside = fenced.filter('y NOT BETWEEN lo AND hi') as Rows;
  const total = ends.reduce((sum, { outliers }) => sum + (outliers as number), 0);
  const strips = bucketText('y', spread.extents.y, Math.floor(MAX_OUTLIERS / Math.max(boxes.length, 10)));
  const apart =
    total > MAX_OUTLIERS
      ? grouped(outside, ['series', `${strips} strip`], ['if(max(y) > max(hi), max(y), min(y)) y'])
      : outside;
  const outliers = yield apart.select('series', 'y') as Rows;
  if (outliers.length < total)
    notes.push(`Shows ${outliers.length} of ${counted(total, 'outlier')}: the rest would lie under these`);

  const values = boxes.map(({ series, q1, median, q3 }) => {
    const { lower, upper } = ends.find(row => row.series === series)!;
    return { series, lower, q1, median, q3, upper };
  });
  const { names, axis } = spread;
  const labels = { labels: !!spread.color, ticks: false, labelAngle: names.join('').length > 70 ? -45 : 0 };
  const x = {
    field: 'series',
    type: 'nominal',
    title: spread.color?.title ?? null,
    scale: { domain: names },
    axis: labels,
  };
  const size = Math.min(48, 400 / Math.max(names.length, 1));
  const span = (from: string, to: string): object => ({ y: channel(from, axis), y2: { field: to } });
  return {
    values: [...values, ...outliers],
    encoding: { x },
    layer: [
      { mark: 'rule', encoding: span('lower', 'upper') },
      { mark: { type: 'bar', size }, encoding: span('q1', 'q3') },
      {
        mark: { type: 'tick', size, color: 'white', thickness: 2, opacity: 1 },
        encoding: { y: channel('median', axis) },
      },
      { mark: { type: 'point', size: 16 }, encoding: { y: channel('y', axis) } },
    ],
  };
}
