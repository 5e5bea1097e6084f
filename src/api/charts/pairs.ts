import {
  axisOf,
  bucketText,
  channel,
  counted,
  type Datum,
  type Drawing,
  grouped,
  measureOf,
  type Reducing,
  type Rows,
  refusal,
  seriesOf,
  stacked,
  titleOf,
} from './points.js';
import type { ChartRequest } from './request.js';
import { drawTotals } from './totals.js';

/** Up to so many points are all drawn. */
const MAX_POINTS = 5000;

/** The first, last, lowest and highest points of each strip, which together look the same as all of them. */
function* thinned(rows: Rows, extent: readonly [number, number], strips: number): Reducing<Datum[]> {
  const corners = [
    'min(x) x0',
    'min_by(y, x) y0',
    'min_by(x, y) x1',
    'min(y) y1',
    'max_by(x, y) x2',
    'max(y) y2',
    'max(x) x3',
    'max_by(y, x) y3',
  ];
  const found = yield grouped(rows, ['series', `${bucketText('x', extent, strips)} strip`], corners);
  return found.flatMap(row => {
    const points = [0, 1, 2, 3].map(i => ({ x: row[`x${i}`], y: row[`y${i}`], series: row.series }));
    return [...new Map(points.map(point => [`${point.x} ${point.y}`, point])).values()];
  });
}

export function* drawLine(request: ChartRequest, notes: string[]): Reducing<Drawing> {
  const { kind, frame } = request;
  if (request.x.length !== 1 || request.y.length === 0)
    throw refusal(`plot.${kind} needs one column as x, and at least one as y.`);
  const x = axisOf(frame, request.x[0]);
  if (x.kind === 'text') return yield* drawTotals(request, notes);
  const ys = request.y.map(name => measureOf(request, name, true));
  const { rows, count, extents, color, names } = yield* seriesOf(
    stacked(request, ys, { x: x.value }),
    ['x', 'y'],
    request,
    notes,
    false,
  );
  const isLong = count > MAX_POINTS;
  const values = isLong
    ? yield* thinned(rows, extents.x, Math.min(600, Math.floor(MAX_POINTS / 4 / names.length)))
    : yield rows;
  if (isLong)
    notes.push(
      `Thinned to ${values.length.toLocaleString('en-US')} of ${counted(count, 'point')}, keeping the highs and lows`,
    );
  values.sort((a, b) => (a.x as number) - (b.x as number));
  const y = { ...channel('y', { title: titleOf(ys), kind: ys[0].kind }, kind === 'area'), stack: null };
  const mark =
    kind === 'area' ? { type: kind, line: true, opacity: 0.45 } : { type: kind, strokeWidth: 1.5, point: count <= 30 };
  return { values, mark, encoding: { x: channel('x', x), y, color } };
}

export function* drawScatter(request: ChartRequest, notes: string[]): Reducing<Drawing> {
  const { frame } = request;
  if (request.x.length !== 1 || request.y.length === 0)
    throw refusal('plot.scatter needs one column as x, and at least one as y.');
  const [x, ...ys] = [...request.x, ...request.y].map(name => measureOf(request, name, true));
  const group = request.color === undefined ? undefined : axisOf(frame, request.color);
  // Fractions are a measure, and get a gradient where other values get a colour each.
  const shade = group && /^(double|float|decimal)/.test(group.type.kind) && ys.length === 1 ? group : undefined;
  const plain = shade ? { ...request, color: undefined } : request;
  const all = stacked(plain, ys, shade ? { x: x.value, shade: shade.value } : { x: x.value });
  const { rows, count, extents, color, names } = yield* seriesOf(
    all,
    shade ? ['x', 'y', 'shade'] : ['x', 'y'],
    plain,
    notes,
  );
  const side = Math.floor(Math.sqrt(MAX_POINTS / names.length));
  const cells = ['series', `${bucketText('x', extents.x, side)} i`, `${bucketText('y', extents.y, side)} j`];
  const firsts = ['x', 'y', ...(shade ? ['shade'] : [])].map(name => `first(${name}) ${name}`);
  const values = yield count > MAX_POINTS ? (grouped(rows, cells, firsts).drop('i', 'j') as Rows) : rows;
  if (count > MAX_POINTS) {
    notes.push(
      `Shows ${values.length.toLocaleString('en-US')} of ${counted(count, 'point')}: one of each cluster, so not their density`,
    );
  }
  return {
    values,
    mark: { type: 'circle', size: values.length > 500 ? 14 : 40, opacity: 0.7 },
    encoding: {
      x: channel('x', x),
      y: channel('y', { title: titleOf(ys), kind: ys[0].kind }),
      color: shade ? channel('shade', shade) : color,
    },
  };
}
