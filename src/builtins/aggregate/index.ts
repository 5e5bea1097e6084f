import type { FunctionDefinition } from '../definition.js';
import { collectors } from './collectors.js';
import { counts } from './counts.js';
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
];
