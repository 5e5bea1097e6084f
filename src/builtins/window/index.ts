import type { FunctionDefinition } from '../definition.js';
import { offsets } from './offsets.js';
import { rankings } from './ranking.js';

export const windows: readonly FunctionDefinition[] = [...rankings, ...offsets];
