/** As in Spark, a column with no name is `_c` and its position, and a name that repeats gets its position too. */
export function columnNames(header: readonly string[], caseSensitive: boolean): string[] {
  const keys = header.map(name => (caseSensitive ? name : name.toLowerCase()));
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return header.map((name, index) => {
    if (name !== '' && counts.get(keys[index]) === 1) return name;
    let suffix = name === '' ? `_c${index}` : `${index}`;
    while (counts.has(keys[index] + suffix)) suffix += '_';
    counts.set(keys[index] + suffix, 0);
    return name + suffix;
  });
}
