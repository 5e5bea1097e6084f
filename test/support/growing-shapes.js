/** Queries whose answers have about as many rows as their inputs, and which invite a quadratic plan. */
export function growingShapes(rows) {
  const table = (name, count = rows) =>
    `(SELECT id, id % 10 AS k, id DIV 2 AS half, int(pmod(hash(id), ${rows || 1})) AS v, nullif(id % 1000, 7) AS n FROM range(${count})) ${name}`;
  const [a, b, longer] = [table('a'), table('b'), table('b', rows * 3)];
  const joined = on => `SELECT count(*) FROM ${a} JOIN ${b} ON ${on}`;
  const over = (call, frame) => `SELECT sum(hash(w)) FROM (SELECT ${call} OVER (ORDER BY id ${frame}) w FROM ${a})`;
  const sliding = `ROWS ${Math.ceil(rows / 10)} PRECEDING`;
  return {
    'IN on repeated keys': `SELECT count(*) FROM ${a} WHERE id % 10 IN (SELECT k FROM ${longer})`,
    'Anti join on repeated keys': `SELECT count(*) FROM ${a} ANTI JOIN ${longer} ON a.k = b.k`,
    'EXISTS with = and <>': `SELECT count(*) FROM ${a} WHERE EXISTS (SELECT 1 FROM ${longer} WHERE a.k = b.k AND a.id <> b.id)`,
    'The same, never met': `SELECT count(*) FROM ${a} WHERE EXISTS (SELECT 1 FROM ${b} WHERE a.k = b.k AND a.id % 5 <> b.k % 5)`,
    'Two-column NOT IN with nulls': `SELECT count(*) FROM ${a} WHERE (id, nullif(k, 3)) NOT IN (SELECT half, nullif(k, 4) FROM ${b})`,
    'Join on BETWEEN': joined('a.id BETWEEN b.v - 1 AND b.v + 1'),
    'The same, with an equality': joined('a.k = b.k AND a.id BETWEEN b.v - 10 AND b.v + 10'),
    'Join on overlapping intervals': joined('a.id < b.v + 2 AND b.v < a.id + 2'),
    'Join on an inequality': joined(`a.id > b.id + ${rows - 100}`),
    'Join on a = b OR c = d': joined('a.id = b.half OR a.v = b.v'),
    'Running percentile': over('percentile(v, 0.9)', ''),
    'Sliding percentile': over('percentile(v, 0.9)', sliding),
    'Running mode': over('mode(v)', ''),
    'Sliding mode': over('mode(v)', sliding),
    'Sliding collect_set': over('collect_set(k)', sliding),
    'Sliding approx_count_distinct': over('approx_count_distinct(v, 0.2)', sliding),
    'Sliding percentile_approx': over('percentile_approx(v, 0.5)', sliding),
    'Sliding hll_sketch_agg': over('hll_sketch_agg(v, 6)', sliding),
  };
}
