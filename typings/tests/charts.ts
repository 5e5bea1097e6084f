import type { Chart, DataFrame } from 'flintframe';
import { sales, spark } from './support.js';

export const charts: Chart[] = [
  sales.plot.line({ x: 'day', y: ['day'], color: 'shop' }),
  sales.plot.hist(),
  spark.table('any').plot.bar({ x: 'whatever' }),
];
// @ts-expect-error There is no such column.
sales.plot.line({ x: 'dya', y: 'day' });
// @ts-expect-error There is no such column.
sales.plot.box({ y: 'day', color: 'shpo' });

export const ofAnyFrame = (frame: DataFrame): Chart => frame.plot.pie({ x: 'name' });
