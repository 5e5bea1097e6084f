import { AnalysisError } from '../../errors/index.js';
import { callNode, textNode } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import { type DataType, isDatetime, isNumeric } from '../../types/index.js';
import { aliasNode, nameNode } from '../column/arguments.js';
import type { DataFrame } from '../frame/data-frame.js';
import type { Frame } from '../frame/frame.js';
import { col, expr, when } from '../functions/core.js';
import type { OpenRow } from '../typing/rows.js';
import type { ChartRequest, ChartSpec } from './request.js';

/** Every kind first brings its columns to `x`, `y` and `series`, so no name of the user's is ever read as code. */
export type Rows = DataFrame<OpenRow>;

export type Datum = ChartSpec['data']['values'][number];

/** A reduction. It yields each query and is given its rows, so the same code serves `spec` and the awaited calls. */
export type Reducing<Result> = Generator<Rows, Result, Datum[]>;

/** A part of a Vega-Lite specification. */
export type Part = Record<string, unknown>;

/** The reduced rows, and the marks and encodings that draw them. */
export interface Drawing extends Part {
  readonly values: Datum[];
}

export interface Axis {
  readonly title: string;
  readonly kind: 'number' | 'time' | 'text';
  readonly type: DataType;
  /** A number or a time as a double, and anything else as text. A time is its clock's milliseconds in the session's zone. */
  readonly value: ExprNode;
  readonly text: ExprNode;
}

export const OTHER = '(other)';
const MAX_SERIES = 10;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

export const refusal = (message: string): Error => new AnalysisError('UNSUPPORTED_PLOT_PARAM', message);

export function axisOf(frame: Frame, name: string): Axis {
  const column = nameNode(name);
  const [{ name: title, dataType: type }] = frame.select([column]).fields;
  const text = callNode('nvl', callNode('string', column), textNode('null'));
  if (isNumeric(type) || type.kind === 'null')
    return { title, kind: 'number', type, text, value: callNode('double', column) };
  if (!isDatetime(type)) return { title, kind: 'text', type, text, value: text };
  const value: ExprNode = {
    kind: 'sql',
    text: `timestampdiff(MICROSECOND, TIMESTAMP_NTZ '1970-01-01 00:00:00', CAST(${name} AS TIMESTAMP_NTZ)) / 1000D`,
  };
  return {
    title: type.kind === 'timestamp' ? `${title} (${frame.settings.timeZone})` : title,
    kind: 'time',
    type,
    text,
    value,
  };
}

export function measureOf({ frame, kind }: ChartRequest, name: string, mayBeTime = false): Axis {
  const axis = axisOf(frame, name);
  if (axis.kind === 'number' || (axis.kind === 'time' && mayBeTime)) return axis;
  throw new AnalysisError(
    'PLOT_NOT_NUMERIC_COLUMN_ARGUMENT',
    `plot.${kind} needs numbers, and ${name} is ${axis.type.sql}. Cast it.`,
  );
}

/** Times are drawn as UTC, since they are already the session's clock, so the viewer's own zone changes nothing. */
export function channel(field: string, { title, kind }: Pick<Axis, 'title' | 'kind'>, zero = false): Part {
  if (kind === 'time') return { field, title, type: 'temporal', scale: { type: 'utc' } };
  return { field, title, type: 'quantitative', scale: { zero } };
}

export const titleOf = (axes: readonly Axis[]): string => axes.map(({ title }) => title).join(', ');

/** The chosen columns, with a row for each of `values` as `y`. Several values are series, as those of `color` are. */
export function stacked(
  { frame, color }: ChartRequest,
  values: readonly Pick<Axis, 'title' | 'value'>[],
  others: Record<string, ExprNode>,
): Rows {
  const group = color === undefined ? undefined : axisOf(frame, color).text;
  const parts = values.map(({ title, value }) => {
    const names = [...(group ? [group] : []), ...(values.length > 1 ? [textNode(title)] : [])];
    const series =
      names.length === 2 ? callNode('concat', names[0], textNode(', '), names[1]) : (names[0] ?? textNode(''));
    return frame
      .select(Object.entries({ ...others, y: value, series }).map(([name, node]) => aliasNode(node, name)))
      .wrap<Rows>();
  });
  return parts.reduce((all, part) => all.union(part) as Rows);
}

export interface Series {
  readonly rows: Rows;
  readonly count: number;
  /** The least and the greatest of each column that must be finite. */
  readonly extents: Record<string, readonly [number, number]>;
  /** The encoding of colour, if there is more to tell apart than one series. */
  readonly color?: Part;
  readonly names: readonly string[];
}

/** Leaves out the rows that cannot be placed, and joins or drops the series past those that colours can tell apart. */
export function* seriesOf(
  all: Rows,
  finite: readonly string[],
  request: ChartRequest,
  notes: string[],
  joinsRest = true,
  most = MAX_SERIES,
): Reducing<Series> {
  const isPlaced = finite.map(name => `abs(${name}) < double('inf')`).join(' AND ');
  const bounds = finite.flatMap(name => [`min(${name}) ${name}0`, `max(${name}) ${name}1`]);
  const groups = grouped(all, [`if(${isPlaced}, series, NULL) series`], ['count(*) n', ...bounds]);
  const found = yield groups.orderBy(expr('series IS NOT NULL'), expr('-n'), 'series').limit(most + 2) as Rows;
  const lost = found[0]?.series === null ? (found.shift()!.n as number) : 0;
  if (lost > 0) notes.push(`Left out: ${counted(lost, 'value')} that cannot be placed (null, NaN or infinite)`);
  let rows = all.filter(isPlaced) as Rows;
  let totals = found;
  let names = found.map(({ series }) => series as string);
  if (found.length > most) {
    names = names.slice(0, joinsRest ? most - 1 : most);
    const isKept = col('series').isin(names);
    rows = (
      joinsRest ? rows.withColumn('series', when(isKept, col('series')).otherwise(OTHER)) : rows.filter(isKept)
    ) as Rows;
    const [whole] = yield groups
      .filter('series IS NOT NULL')
      .selectExpr(
        'count(*) kinds',
        'sum(n) n',
        ...finite.flatMap(name => [`min(${name}0) ${name}0`, `max(${name}1) ${name}1`]),
      ) as Rows;
    const rest = `${(whole.kinds as number) - names.length} smaller series`;
    notes.push(joinsRest ? `${OTHER} joins ${rest}` : `Left out: ${rest}`);
    totals = joinsRest ? [whole] : found.slice(0, most);
  }
  const valuesOf = (key: string): number[] => totals.map(row => row[key] as number);
  names.sort(new Intl.Collator('en', { numeric: true }).compare);
  if (found.length > most && joinsRest) names.push(OTHER);
  const title = request.color === undefined ? null : axisOf(request.frame, request.color).title;
  return {
    rows,
    names,
    count: valuesOf('n').reduce((sum, n) => sum + n, 0),
    extents: Object.fromEntries(
      finite.map(name => [name, [Math.min(...valuesOf(`${name}0`)), Math.max(...valuesOf(`${name}1`))]]),
    ),
    color:
      title === null && names.length < 2
        ? undefined
        : { field: 'series', type: 'nominal', title, scale: { domain: names } },
  };
}

export const grouped = (rows: Rows, keys: readonly string[], aggregates: readonly string[]): Rows =>
  rows.groupBy(keys.map(text => expr(text))).agg(aggregates.map(text => expr(text))) as Rows;

/** A double as SQL writes it. */
export const numberText = (value: number): string => `double('${value}')`;

/** The SQL for which of so many equal parts of an extent holds a value, from 0. The halves cannot overflow. */
export function bucketText(name: string, [low, high]: readonly [number, number], parts: number): string {
  if (!(high / 2 > low / 2)) return '0';
  return `least(int((${name} / 2 - ${numberText(low / 2)}) / ${numberText(high / 2 - low / 2)} * ${parts}), ${parts - 1})`;
}
