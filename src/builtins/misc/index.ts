import type { FunctionDefinition } from '../definition.js';

export const miscellany: readonly FunctionDefinition[] = [];
