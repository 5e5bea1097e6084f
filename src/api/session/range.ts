import { AnalysisError } from '../../errors/index.js';
import { newAttribute } from '../../plan/build.js';
import type { Range } from '../../plan/plan.js';
import { LONG } from '../../types/index.js';
import type { Long } from '../../values/value.js';
import { readLong } from '../values/import.js';
import { describeValue } from '../values/shapes.js';

function boundOf(value: unknown): Long {
  const long = readLong(value);
  if (long !== undefined) return long;
  throw new AnalysisError('NOT_INT', `range takes 64-bit integers, and got ${describeValue(value)}.`);
}

/** The plan of `range(end)` or `range(start, end, step)`. */
export function rangePlan(first: unknown, second: unknown, third: unknown = 1): Range {
  const [start, end, step] = (second === undefined ? [0, first, third] : [first, second, third]).map(boundOf);
  if (step === 0) throw new AnalysisError('INVALID_PARAMETER_VALUE.ZERO_STEP', 'The step of a range cannot be 0.');
  return { kind: 'range', start, end, step, output: [newAttribute('id', LONG, false)] };
}
