import type { FunctionDefinition } from '../definition.js';
import { collations } from './collation.js';
import { encodings } from './encoding.js';
import { formatters } from './formatting.js';
import { measures } from './measure.js';
import { patterns } from './pattern.js';
import { searches } from './search.js';
import { slices } from './slice.js';
import { strToMap } from './str-to-map.js';
import { transforms } from './transform.js';
import { trims } from './trim.js';
import { urls } from './url.js';

export const strings: readonly FunctionDefinition[] = [
  ...measures,
  ...slices,
  ...trims,
  ...searches,
  ...transforms,
  strToMap,
  ...patterns,
  ...encodings,
  ...formatters,
  ...urls,
  ...collations,
];
