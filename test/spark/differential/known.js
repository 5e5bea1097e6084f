// The kinds of disagreement that docs/differences.md lists, each under the name that it has there.

const cell = ({ rows }) => rows?.[0]?.[0];
const isNull = answer => cell(answer) === 'NULL';
const named = (pattern, { name }) => pattern.test(name);

/** A row of VALUES or a constant argument holds a null. */
const hasNull = ({ sql }) => /\bNULL\b/.test(sql);

export const KNOWN_DIFFERENCES = {
  Trigonometry: ({ name, ours, sparks }) =>
    /^(sin|cos|tan|cot|sec|csc|atan2)$/.test(name) && Math.abs(cell(ours) / cell(sparks) - 1) < 1e-15,
  'Null beside a bad argument': found =>
    (hasNull(found) || named(/trunc$/, found)) &&
    ([found.ours, found.sparks].some(isNull) || (/GROUP BY/.test(found.sql) && !found.sparks.error)) &&
    [found.ours, found.sparks].some(({ error }) => /^CAST_/.test(error)),
  'Decimals of more than 34 digits': found =>
    /9{20}/.test(found.sql) &&
    named(/^(-|negative|abs|(try_)?cast|(\w+_)?timestamp(_ltz)?)$/, found) &&
    !found.ours.error,
  'Sums that overflow on the way': found =>
    named(/^(try_)?(sum|avg)$/, found) && /9{20}/.test(found.sql) && (isNull(found.sparks) || !!found.sparks.error),
  'Extreme positions and lengths': found =>
    !found.ours.error &&
    ((named(/^(substring|substring_index|left|overlay|slice|(try_)?element_at)$/, found) &&
      /214748364[78]|Infinity|e38|e308|922337|9{18}/.test(found.sql)) ||
      (named(/pad$/, found) && found.sparks.error === '*')),
  'Invalid UTF-8': found =>
    /X'(80E282|FF)'/.test(found.sql) &&
    (found.ours.types?.[0] === 'string' || named(/^(regexp_|rlike)/, found)) &&
    !found.sparks.error,
  'Empty matches': found =>
    named(/^(regexp_|split)/, found) && /😀|F09F9880/.test(found.sql) && /'(a\||\\\\w\*|)'/.test(found.sql),
  'Number formats': found => named(/to_number$/, found) && /''|'\.9'/.test(found.sql),
  'Nested values in formats': found =>
    named(/^format_string$/, found) &&
    /%\S*[sSh]/.test(found.sql) &&
    (found.ours.error === 'NOT_IMPLEMENTED' || /AS (array|map|struct|binary|variant)/.test(found.sql)),
  'Negative zero': found =>
    named(/^(arrays?_|map_from_arrays|collect_set|mode|percentile|median)/, found) && /'-0\.0'/.test(found.sql),
  'LIKE beyond U+FFFF': found => named(/like$/, found) && /_😀%/.test(found.sql) && cell(found.sparks) === 'false',
  'Mode of bytes and maps': found => named(/^mode$/, found) && /AS (binary|map)/.test(found.sql) && !found.ours.error,
  'NaN in aggregates': found =>
    named(/^(histogram_numeric|percentile_approx|collect_set|regr_r2)$/, found) && /NaN|Infinity/.test(found.sql),
  'Several faults in a number format': ({ ours, sparks }) =>
    [ours, sparks].every(({ error }) => /^INVALID_FORMAT\.(?!MISMATCH_INPUT)/.test(error)),
  'Repeated JSON keys': found => named(/^schema_of_json$/, found) && found.sql.includes('"a": 1, "a": 2'),
  'Null days as text': found =>
    named(/^date_(add|sub)$/, found) &&
    !found.ansi &&
    /CAST\(NULL AS string\)\) FROM/.test(found.sql) &&
    isNull(found.ours),
  'Null threshold': found => named(/^levenshtein$/, found) && isNull(found.ours) && cell(found.sparks) === '-1',
  'Calls that Spark refuses or fails on': found =>
    ['INTERNAL_ERROR', 'NOT_NULL_ASSERT_VIOLATION'].includes(found.sparks.error) ||
    (named(/^(bitmap_(count|or_agg)|schema_of_csv|mode|stack)$/, found) && !found.ours.error && !!found.sparks.error),
};

/** The name of the listed kind that a disagreement is of, if any. */
export const knownDifference = found => Object.keys(KNOWN_DIFFERENCES).find(kind => KNOWN_DIFFERENCES[kind](found));
