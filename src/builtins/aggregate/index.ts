import type { FunctionDefinition } from '../definition.js';
import { bitmaps } from './bitmaps.js';
import { collectors } from './collectors.js';
import { countMinSketch } from './count-min-sketch.js';
import { counts } from './counts.js';
import { histogramNumeric } from './histogram.js';
import { hyperLogLog } from './hyperloglog.js';
import { moments } from './moments.js';
import { percentiles } from './percentiles.js';
import { picks } from './picks.js';
import { regression } from './regression.js';
import { totals } from './totals.js';

export const aggregates: readonly FunctionDefinition[] = [
  ...counts,
  ...totals,
  ...picks,
  ...moments,
  ...regression,
  ...collectors,
  ...percentiles,
  histogramNumeric,
  countMinSketch,
  ...hyperLogLog,
  ...bitmaps,
];
