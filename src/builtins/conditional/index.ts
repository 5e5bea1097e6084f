import type { FunctionDefinition } from '../definition.js';
import { branches } from './branches.js';
import { extremes } from './extremes.js';
import { nullHandlers } from './nulls.js';

export const conditionals: readonly FunctionDefinition[] = [...branches, ...nullHandlers, ...extremes];
