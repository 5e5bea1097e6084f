import { AnalysisError } from '../../errors/index.js';
import { checkNesting } from '../../errors/limits.js';
import { type DataType, innerTypes, isNested } from '../../types/index.js';

/** A struct that holds the last one twice doubles at each step, though its type takes no more memory. */
const MAX_TYPE_PARTS = 1_000_000;

type Size = readonly [depth: number, parts: number];

const sizes = new WeakMap<DataType, Size>();

function sizeOf(type: DataType): Size {
  if (!isNested(type)) return [0, 1];
  if (!sizes.has(type)) {
    const grown = ([depth, parts]: Size, inner: Size): Size => [Math.max(depth, inner[0] + 1), parts + inner[1]];
    sizes.set(type, innerTypes(type).map(sizeOf).reduce(grown, [1, 1]));
  }
  return sizes.get(type)!;
}

/** Refuses a column whose type has been built up, a step at a time, past what can be printed or compared. */
export function checkTypeSize(type: DataType): void {
  const [depth, parts] = sizeOf(type);
  checkNesting(depth, "A column's type");
  if (parts <= MAX_TYPE_PARTS) return;
  const message = `A column's type has ${parts} fields at all its depths; the limit is ${MAX_TYPE_PARTS}.`;
  throw new AnalysisError('LIMIT_EXCEEDED.TYPE_SIZE', message);
}
