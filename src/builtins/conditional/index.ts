import type { FunctionDefinition } from '../definition.js';

export const conditionals: readonly FunctionDefinition[] = [];
