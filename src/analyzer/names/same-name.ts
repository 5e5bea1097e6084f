import type { Settings } from '../../values/settings.js';

/** The form under which a name is looked up. */
export const nameKey = (name: string, { caseSensitive }: Settings): string =>
  caseSensitive ? name : name.toLowerCase();

export function sameName(a: string, b: string, { caseSensitive }: Settings): boolean {
  if (a === b) return true;
  if (caseSensitive || a.length !== b.length) return false;
  // Generated names mostly differ at the end, and this spares folding them.
  const x = a.charCodeAt(a.length - 1);
  const y = b.charCodeAt(b.length - 1);
  if (x < 128 && y < 128 && (x | 32) !== (y | 32)) return false;
  return a.toLowerCase() === b.toLowerCase();
}

/** The first name that stands twice in the list. */
export function repeatedName(names: readonly string[], settings: Settings): string | undefined {
  const seen = new Set<string>();
  return names.find(name => seen.size === seen.add(nameKey(name, settings)).size);
}
