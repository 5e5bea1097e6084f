import { callNode, literalNode } from '../../sql/nodes.js';
import { DOUBLE } from '../../types/index.js';
import { not } from '../functions/conditional.js';
import { col, expr } from '../functions/core.js';
import {
  axisOf,
  channel,
  counted,
  type Datum,
  type Drawing,
  grouped,
  measureOf,
  OTHER,
  type Reducing,
  type Rows,
  refusal,
  seriesOf,
  stacked,
  titleOf,
} from './points.js';
import type { ChartRequest } from './request.js';

/** The most bars that have a label each, and the most along numbers or times, where some labels may go. */
const [MAX_LABELLED, MAX_ORDERED, MAX_SLICES] = [50, 500, 10];

/** Bars, slices, and lines over text: the sum of `y` for each value of `x`. */
export function* drawTotals(given: ChartRequest, notes: string[]): Reducing<Drawing> {
  const { kind, frame } = given;
  const isTurned = kind === 'barh' && given.y.length === 1 && axisOf(frame, given.y[0]).kind !== 'number';
  const request = isTurned ? { ...given, x: given.y, y: given.x } : given;
  if (request.x.length !== 1) throw refusal(`plot.${kind} needs one column as x.`);
  const x = axisOf(frame, request.x[0]);
  const ys = request.y.map(name => measureOf(request, name));
  const isOrdered = x.kind !== 'text' && kind !== 'pie';
  // Text stays in the frame's order, so that orderBy arranges the bars.
  const place = isOrdered ? x.value : callNode('monotonically_increasing_id');
  const all = stacked(request, ys.length > 0 ? ys : [{ title: 'rows', value: literalNode(1, DOUBLE) }], {
    x: x.text,
    place,
  });
  const { rows, color, names } = yield* seriesOf(all, ['y'], request, notes);
  const sums = grouped(rows, ['x', 'series'], ['sum(y) y', 'count(*) n', 'min(place) place']);
  const labels = grouped(sums, ['x'], ['sum(abs(y)) size', 'min(place) place']);
  const most = kind === 'pie' ? MAX_SLICES : isOrdered || !kind.startsWith('bar') ? MAX_ORDERED : MAX_LABELLED;
  const largest = yield labels.orderBy(expr('-size'), 'place').limit(most + 1) as Rows;
  const isCut = largest.length > most;
  const kept = largest.slice(0, isCut && kind === 'pie' ? most - 1 : most);
  if (kind !== 'pie') kept.sort((a, b) => (a.place as number) - (b.place as number));
  const order = kept.map(row => row.x as string);
  const isKept = col('x').isin(order);
  const found = yield isCut ? (sums.filter(isKept) as Rows) : sums;
  const values: Datum[] = found.map(row => ({ x: row.x, y: row.y, series: row.series }));
  values.sort((a, b) => order.indexOf(a.x as string) - order.indexOf(b.x as string));
  if (isCut) {
    const [rest] = yield sums.filter(not(isKept)).selectExpr('count(DISTINCT x) kinds', 'sum(y) y') as Rows;
    const what = `${counted(rest.kinds as number, 'smaller value')} of ${x.title}`;
    notes.push(kind === 'pie' ? `${OTHER} joins ${what}` : `Left out: ${what}`);
    if (kind === 'pie') values.push({ x: OTHER, y: rest.y, series: '' });
  }
  const title = ys.length === 0 ? 'rows' : `${found.some(({ n }) => n !== 1) ? 'sum of ' : ''}${titleOf(ys)}`;
  if (kind === 'pie') return pie(values, x.title, title);

  const isFlat = order.length <= 12 && order.join('').length <= 70;
  const axis = {
    labelOverlap: order.length > MAX_LABELLED,
    ticks: false,
    labelAngle: kind === 'barh' || isFlat ? 0 : -45,
  };
  const label = { field: 'x', type: 'ordinal', title: x.title, sort: null, axis };
  const size = channel('y', { title, kind: 'number' }, kind !== 'line');
  if (!kind.startsWith('bar')) {
    const mark =
      kind === 'area' ? { type: kind, line: true, opacity: 0.45 } : { type: kind, point: order.length <= 30 };
    return { values, mark, encoding: { x: label, y: { ...size, stack: null }, color } };
  }
  // Different measures do not add up, so they stand side by side where the parts of one are stacked.
  const offset = ys.length > 1 ? { field: 'series', scale: { domain: names } } : undefined;
  // Left to itself, Vega-Lite writes the series' names into an expression to order a stack.
  const colored = color && { color, order: { field: 'series' } };
  if (kind === 'bar') return { values, mark: 'bar', encoding: { x: label, y: size, xOffset: offset, ...colored } };
  const height = Math.max(300, 14 * Math.min(order.length, MAX_LABELLED));
  return { values, height, mark: 'bar', encoding: { y: label, x: size, yOffset: offset, ...colored } };
}

function pie(slices: Datum[], legend: string, title: string): Drawing {
  const negative = slices.find(({ y }) => (y as number) < 0);
  if (negative) throw refusal(`A pie cannot show the negative total of ${negative.x}. Use plot.bar.`);
  const whole = slices.reduce((sum, { y }) => sum + (y as number), 0);
  const values = slices.map((slice, place) => ({
    ...slice,
    place,
    label: `${slice.x} (${((100 * (slice.y as number)) / (whole || 1)).toFixed(1)}%)`,
  }));
  return {
    values,
    width: 300,
    mark: { type: 'arc', stroke: 'white' },
    encoding: {
      theta: { field: 'y', type: 'quantitative', title },
      order: { field: 'place', type: 'quantitative' },
      color: { field: 'label', type: 'nominal', title: `${title} by ${legend}`, sort: null },
    },
  };
}
