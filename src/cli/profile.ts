import { axisOf, bucketText, grouped, type Rows } from '../api/charts/points.js';
import { aliasNode } from '../api/column/arguments.js';
import { FRAME } from '../api/frame/frame.js';
import type { AsyncOptions } from '../api/session/backend.js';
import { isAtomic, isOrderable, type StructField } from '../types/index.js';

const BARS = ' ▁▂▃▄▅▆▇█';
const BINS = 12;
const WIDEST_VALUE = 26;
/** The distinct values of more rows than this are estimated, in bounded memory. */
const MOST_COUNTED = 1_000_000;

const grouping = (count: unknown): string => Number(count).toLocaleString('en-US');

function shortened(value: unknown): string {
  const text = [...String(value).replace(/\s+/g, ' ')];
  return text.length > WIDEST_VALUE ? `${text.slice(0, WIDEST_VALUE - 1).join('')}…` : text.join('');
}

/** Numbers and times are counted in equal bins. Other values are counted one by one, the commonest first. */
async function histogramOf(column: Rows, control: AsyncOptions): Promise<string> {
  const { kind, value } = axisOf(column[FRAME], 'v');
  const values = column
    .filter('v IS NOT NULL')
    [FRAME].select([aliasNode(value, 'v')])
    .wrap<Rows>();
  let counts: number[];
  if (kind === 'text') {
    const commonest = grouped(values, ['v'], ['-count(*) n']).orderBy('n').limit(BINS);
    counts = (await commonest.collectAsync(control)).map(({ n }) => -Number(n));
  } else {
    const finite = values.filter("abs(v) < double('inf')");
    const [{ low, high }] = await finite.selectExpr('min(v) low', 'max(v) high').collectAsync(control);
    const bins = await grouped(
      finite,
      [`${bucketText('v', [Number(low), Number(high)], BINS)} bin`],
      ['count(*) n'],
    ).collectAsync(control);
    counts = Array.from({ length: BINS }, (_, index) => Number(bins.find(({ bin }) => bin === index)?.n ?? 0));
  }
  return counts.map(count => BARS[Math.ceil((8 * count) / Math.max(...counts, 1))]).join('');
}

async function cellsOf(
  column: Rows,
  { name, dataType }: StructField,
  rows: number,
  control: AsyncOptions,
): Promise<string[]> {
  const isPlain = isAtomic(dataType) && isOrderable(dataType) && dataType.kind !== 'binary';
  const isExact = rows <= MOST_COUNTED;
  const more = [
    `${isExact ? 'count(DISTINCT v)' : 'approx_count_distinct(v)'} kinds`,
    'string(min(v)) low',
    'string(max(v)) high',
  ];
  const [{ n, kinds, low, high }] = await column
    .selectExpr('count(v) n', ...(isPlain ? more : []))
    .collectAsync(control);
  const start = [shortened(name), shortened(dataType.catalogString), grouping(rows - Number(n))];
  if (!isPlain || n === 0) return start;
  return [
    ...start,
    `${isExact ? '' : '~'}${grouping(kinds)}`,
    `${shortened(low)} to ${shortened(high)}`,
    await histogramOf(column, control),
  ];
}

/** A heading, and then a line for each column: its type, nulls, distinct values, range and histogram. */
export async function profileLines(title: string, frame: Rows, control: AsyncOptions): Promise<string[]> {
  const { fields } = frame[FRAME];
  const rows = Number(await frame.countAsync(control));
  const numbered = frame.toDF(fields.map((_, index) => `c${index}`)) as Rows;
  const table = [['column', 'type', 'nulls', 'distinct', 'range', 'histogram']];
  for (const [index, field] of fields.entries()) {
    table.push(await cellsOf(numbered.selectExpr(`c${index} v`) as Rows, field, rows, control));
  }
  const widths = table[0].map((_, place) => Math.max(...table.map(cells => cells[place]?.length ?? 0)));
  const padded = (cell: string, place: number): string =>
    place === 2 || place === 3 ? cell.padStart(widths[place]) : cell.padEnd(widths[place]);
  return [
    `${title}: ${grouping(rows)} ${rows === 1 ? 'row' : 'rows'}`,
    ...table.map(cells => cells.map(padded).join('  ').trimEnd()),
  ];
}
