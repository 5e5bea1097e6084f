import type { FunctionDefinition } from '../definition.js';
import { arithmeticOperators } from './arithmetic.js';
import { bitwiseOperators } from './bitwise.js';
import { comparisons } from './comparison.js';
import { logicOperators } from './logic.js';
import { memberships } from './membership.js';
import { signOperators } from './sign.js';

export const operators: readonly FunctionDefinition[] = [
  ...arithmeticOperators,
  ...signOperators,
  ...comparisons,
  ...memberships,
  ...logicOperators,
  ...bitwiseOperators,
];
