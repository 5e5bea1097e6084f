import type { FunctionDefinition } from '../definition.js';
import { codecFunctions } from './codec-functions.js';
import { csvFunctions } from './csv.js';
import { jsonFunctions } from './json.js';
import { variantFunctions } from './variant.js';
import { xmlFunctions } from './xml.js';

export const formats: readonly FunctionDefinition[] = [
  ...jsonFunctions,
  ...csvFunctions,
  ...xmlFunctions,
  ...variantFunctions,
  ...codecFunctions,
];
