import type { FunctionDefinition } from '../definition.js';

export const maths: readonly FunctionDefinition[] = [];
