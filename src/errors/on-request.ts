import { needsExtras } from './index.js';

/** A part that Node always has, and a page only once it is loaded: the way to get it, and the way to load it. */
export function onRequest<Part>(
  present: Part | undefined,
  what = 'this command',
  awaited: string | null = 'spark.sqlAsync(text)',
): [get: () => Part, load: (loaded: Part) => void] {
  let part = present;
  const get = (): Part => {
    if (part) return part;
    throw needsExtras(what, awaited);
  };
  const load = (loaded: Part): void => {
    part = loaded;
  };
  return [get, load];
}
