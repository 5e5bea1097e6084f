import { compileFunction } from '../../execution/index.js';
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
 * Compiles a loop over rows with these keys, which reach it only as arguments. Each shape of row has a function of
 * its own, so that each property access in it sees one key.
 */
export function compileForKeys(
  keys: readonly (string | number)[],
  parameters: string[],
  source: string,
): ((...args: unknown[]) => unknown) | undefined {
  return compileFunction(parameters, source, JSON.stringify(keys));
}
