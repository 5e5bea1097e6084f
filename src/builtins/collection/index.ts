import type { FunctionDefinition } from '../definition.js';

export const collections: readonly FunctionDefinition[] = [];
