import type { FunctionDefinition } from '../definition.js';

export const datetimes: readonly FunctionDefinition[] = [];
