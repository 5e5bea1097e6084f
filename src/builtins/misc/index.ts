import type { FunctionDefinition } from '../definition.js';
import { environment } from './environment.js';
import { randomFunctions } from './random.js';
import { reflection } from './reflect.js';

export const miscellany: readonly FunctionDefinition[] = [...randomFunctions, ...environment, ...reflection];
