/** Letters that some collations read as two. Compatibility decomposition gives the others. */
const EXPANSIONS: Readonly<Record<string, string>> = { ß: 'ss', æ: 'ae', œ: 'oe', þ: 'th' };

/** A letter with its marks. */
export const CLUSTER = /\P{M}\p{M}*|\p{M}+/gu;

/**
 * Makes keys that are the same exactly when the collator finds two strings equal. `Intl` offers no sort keys, so each
 * letter with its marks is replaced by the first equal one that was seen.
 */
export function icuKeyOf(compare: (a: string, b: string) => number): (text: string) => string {
  const keys = new Map<string, string>();
  const representatives: string[] = [];

  function representative(cluster: string): string {
    let [low, high] = [0, representatives.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order = compare(cluster, representatives[middle]);
      if (order === 0) return representatives[middle];
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    representatives.splice(low, 0, cluster);
    return cluster;
  }

  function newKey(cluster: string): string {
    if (compare(cluster, '') === 0) return '';
    const letters = cluster.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
    const parts = [...(Object.hasOwn(EXPANSIONS, letters) ? EXPANSIONS[letters] : letters)];
    const expands = parts.length > 1 && compare(cluster, parts.join('')) === 0;
    return expands ? parts.map(keyOf).join('') : representative(cluster);
  }

  function keyOf(cluster: string): string {
    if (!keys.has(cluster)) keys.set(cluster, newKey(cluster));
    return keys.get(cluster)!;
  }

  return text => text.normalize('NFC').replace(CLUSTER, keyOf);
}
