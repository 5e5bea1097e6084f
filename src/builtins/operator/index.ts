import type { FunctionDefinition } from '../definition.js';

export const operators: readonly FunctionDefinition[] = [];
