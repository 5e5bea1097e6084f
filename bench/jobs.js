const job = (title, checked, ordered = false) => ({ title, checked, ordered });

/** Each suite's jobs: a title, the result columns that are compared between libraries, and whether their order counts. */
export const SUITES = {
  core: {
    filter: job('Filter and project', ['id', 'total']),
    groupFew: job('Group by a string with 100 values', ['shop', 'total', 'mean']),
    groupMany: job('Group by two keys, nearly a group a row', ['part', 'total']),
    sort: job('Sort by a string and a double', ['price'], true),
    rank: job('`rank` over 10,000 partitions', ['rank']),
    moving: job('20-row moving average', ['mean']),
    join: job('Join on a string key to 10,000 rows', ['id', 'weight']),
    udf: job('JavaScript UDF', ['taxed']),
  },
  objects: { objects: job('Objects in, window sum, objects out', ['running']) },
  hard: {
    nulls: job('Filter and group columns with nulls', ['total', 'known']),
    uniqueKeys: job('Group by unique strings', ['email', 'total']),
    largeJoin: job('Join two large tables', ['id', 'score']),
    decimal: job('Decimal arithmetic', ['net']),
    regex: job('Regex and string functions', ['host', 'name']),
    zoned: job('Hour of a zoned timestamp', ['hour']),
    hash: job('MD5 of strings', ['digest']),
  },
  small: {
    small: { ...job('Ten steps on 100 rows, first 1,000 runs', ['shop', 'total'], true), runs: 1000 },
    warm: { ...job('The same, next 10,000 runs', ['shop', 'total'], true), runs: 10_000, repeats: 'small' },
  },
};

function weightOf(value) {
  if (typeof value !== 'string') return Number(value);
  let hash = 0;
  for (let i = 0; i < value.length; i++) hash = (hash * 31 + value.charCodeAt(i)) % 65_521;
  return hash;
}

/** A column's length and two moments of its values, weighted by place when the order counts. */
export function digestOf(values, ordered) {
  let [sum, squares] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    const weight = weightOf(values[row] ?? -1) * (ordered ? 1 + (row % 101) : 1);
    sum += weight;
    squares += weight * weight;
  }
  return [values.length, sum, squares];
}

export const sameDigest = (a, b) =>
  a.length === b.length && a.every((x, i) => Math.abs(x - b[i]) <= 1e-9 * Math.abs(x));
