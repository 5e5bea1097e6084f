import type { FunctionDefinition } from '../definition.js';

export const queryFunctions: readonly FunctionDefinition[] = [];
