import type { FunctionDefinition } from '../definition.js';
import { clockFunctions } from './clock.js';
import { dateFunctions } from './dates.js';
import { epochFunctions } from './epoch.js';
import { extractFunction } from './extract.js';
import { fieldFunctions } from './fields.js';
import { datetimeMakers } from './make-datetime.js';
import { intervalMakers } from './make-interval.js';
import { zoneFunctions } from './shift-zone.js';
import { textFunctions } from './text.js';
import { truncationFunctions } from './truncate.js';
import { unitFunctions } from './units.js';

export const datetimes: readonly FunctionDefinition[] = [
  ...clockFunctions,
  ...fieldFunctions,
  extractFunction,
  ...dateFunctions,
  ...truncationFunctions,
  ...unitFunctions,
  ...epochFunctions,
  ...zoneFunctions,
  ...textFunctions,
  ...datetimeMakers,
  ...intervalMakers,
];
