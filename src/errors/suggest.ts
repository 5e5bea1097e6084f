/** The number of single-character edits that turn one sequence into the other. */
export function editDistance(from: ArrayLike<string>, to: ArrayLike<string>): number {
  const costs = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 1; i <= from.length; i++) {
    let diagonal = costs[0]++;
    for (let j = 1; j <= to.length; j++) {
      const replaced = diagonal + (from[i - 1] === to[j - 1] ? 0 : 1);
      diagonal = costs[j];
      costs[j] = Math.min(replaced, costs[j] + 1, costs[j - 1] + 1);
    }
  }
  return costs[to.length];
}

/** The known names that look most like a misspelt one, nearest first. */
export function nearestNames(wanted: string, known: Iterable<string>, count = 5): string[] {
  const folded = wanted.toLowerCase();
  return [...new Set(known)]
    .map(name => ({ name, distance: editDistance(folded, name.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, count)
    .map(({ name }) => name);
}
