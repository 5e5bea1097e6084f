import type { FunctionDefinition } from '../definition.js';
import { discreteFunctions } from './discrete.js';
import { elementaryFunctions } from './elementary.js';
import { roundingFunctions } from './rounding.js';

export const maths: readonly FunctionDefinition[] = [
  ...elementaryFunctions,
  ...roundingFunctions,
  ...discreteFunctions,
];
