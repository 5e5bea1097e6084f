import type { FunctionDefinition } from '../definition.js';

export const aggregates: readonly FunctionDefinition[] = [];
