import type { FunctionDefinition } from '../definition.js';
import { groupingFunctions } from './grouping.js';
import { tableFunctions } from './tables.js';
import { timeWindowFunctions } from './time-windows.js';

export const queryFunctions: readonly FunctionDefinition[] = [
  ...groupingFunctions,
  ...timeWindowFunctions,
  ...tableFunctions,
];
