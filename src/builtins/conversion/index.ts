import type { FunctionDefinition } from '../definition.js';

export const conversions: readonly FunctionDefinition[] = [];
