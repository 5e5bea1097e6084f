import type { FunctionDefinition } from '../definition.js';
import { concatenation } from './concat.js';
import { constructors } from './constructors.js';
import { edits } from './edits.js';
import { higherOrder } from './higher-order.js';
import { lookups } from './lookups.js';
import { mapFunctions } from './maps.js';
import { sequence } from './sequence.js';
import { setFunctions } from './sets.js';

export const collections: readonly FunctionDefinition[] = [
  ...constructors,
  sequence,
  ...lookups,
  ...edits,
  ...concatenation,
  ...setFunctions,
  ...mapFunctions,
  ...higherOrder,
];
