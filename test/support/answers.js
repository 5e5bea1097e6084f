const COMMAND = /^(create|drop|insert|set|reset|optimize|vacuum|restore)\b/i;

function hasFinalOrder(sql) {
  let outer = sql.replace(/'(?:\\.|[^'\\])*'/g, '');
  while (/\([^()]*\)/.test(outer)) outer = outer.replace(/\([^()]*\)/g, ' ');
  return /\border\s+by\b/i.test(outer);
}

/** The part of an answer that two engines must share: a command's success, and rows in order only if one is asked for. */
export function comparable(sql, { error, schema, nullable, rows }) {
  if (error) return { error };
  if (COMMAND.test(sql)) return {};
  return { schema, nullable, rows: hasFinalOrder(sql) ? rows : rows.toSorted() };
}

/** Flintframe's answer for the frame that `make` returns, in the form of Spark's. */
export function answerOf(make) {
  try {
    const frame = make();
    const rows = frame.collectText().map(row => row.join('\t'));
    return { schema: frame.schema.catalogString, nullable: frame.schema.fields.map(field => field.nullable), rows };
  } catch (error) {
    return { error: error.errorClass ?? `not a SparkError: ${error.stack}`, message: error.message };
  }
}

/** Where Spark has no lasting name for an error, any deliberate error of ours agrees with it. */
export function agrees(ours, sparks) {
  if (sparks.error !== '*') return JSON.stringify(ours) === JSON.stringify(sparks);
  return (
    /^[A-Z_.\d]+$/.test(ours.error ?? '') && !/^(INTERNAL_ERROR|NOT_IMPLEMENTED|UNRESOLVED_ROUTINE)/.test(ours.error)
  );
}

export function sessionWith(SparkSession, conf) {
  const spark = SparkSession.builder().getOrCreate().newSession();
  for (const [key, value] of Object.entries(conf)) spark.conf.set(key, value);
  return spark;
}
