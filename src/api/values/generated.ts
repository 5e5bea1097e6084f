import { compileFunction } from '../../engine/index.js';
import type { Settings } from '../../values/settings.js';

/** Wider rows gain nothing from a loop of their own, since the JavaScript engine would not optimise it. */
const MAX_WIDTH = 120;
const MIN_ROWS = 200;

export const isWorthGenerating = (width: number, rows: number, settings: Settings): boolean =>
  width > 0 &&
  width <= MAX_WIDTH &&
  rows >= MIN_ROWS &&
  settings.choice('spark.sql.codegen.factoryMode') !== 'NO_CODEGEN';

/**
 * Compiles a loop over rows with these keys, which reach it only as arguments. Their checksum is part of the source,
 * so that each shape of row has its own function and each property access in it sees one key.
 */
export function compileForKeys(
  keys: readonly (string | number)[],
  parameters: string[],
  source: string,
): ((...args: unknown[]) => unknown) | undefined {
  let checksum = 0;
  for (const character of keys.join()) checksum = (Math.imul(checksum, 31) + character.charCodeAt(0)) | 0;
  return compileFunction(parameters, `// ${checksum}\n${source}`) as ((...args: unknown[]) => unknown) | undefined;
}
