import { SparkError } from '../../errors/index.js';
import type { SketchItem } from '../../values/sketch/count-min.js';
import { readLong } from '../values/import.js';
import { describeValue, isBytes } from '../values/shapes.js';

export function checkedItem(given: unknown): SketchItem {
  const item = typeof given === 'string' || isBytes(given) ? given : readLong(given);
  if (item !== undefined) return item;
  throw new SparkError(
    'INVALID_PARAMETER_VALUE.SKETCH_ITEM',
    `A sketch holds 64-bit integers, strings and bytes, and not ${describeValue(given)}.`,
  );
}

export function checkMergeable(compatible: boolean, alike: string): void {
  if (!compatible) throw new SparkError('INCOMPATIBLE_MERGE', `Two sketches can be merged only if they have ${alike}.`);
}
