const MAX_CACHED = 512;

const cache = new Map<string, unknown>();
let compiledCount = 0;
let forbidden = false;

/**
 * Compiles generated source, or gives `undefined` where a Content Security Policy or the runtime forbids that.
 * The same source and `variant` give the same function, which the JavaScript engine has already optimised.
 */
export function compileFunction<Compiled = (...args: never[]) => unknown>(
  parameters: readonly string[],
  source: string,
  variant = '',
): Compiled | undefined {
  if (forbidden) return undefined;
  const key = `${parameters}\n${variant}\n${source}`;
  let compiled = cache.get(key);
  if (compiled === undefined) {
    try {
      // The engine shares code, and what it learnt of call targets, between functions of the same text.
      compiled = new Function(...parameters, `'use strict';${source}\n//${compiledCount++}`);
    } catch (error) {
      if (error instanceof SyntaxError || error instanceof RangeError) throw error;
      forbidden = true;
      return undefined;
    }
    if (cache.size >= MAX_CACHED) cache.delete(cache.keys().next().value!);
    cache.set(key, compiled);
  }
  return compiled as Compiled;
}
