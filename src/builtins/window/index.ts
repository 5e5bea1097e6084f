import type { FunctionDefinition } from '../definition.js';

export const windows: readonly FunctionDefinition[] = [];
