import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { SparkError } from 'flintframe';
import { newSession } from '../support/session.js';

export const spark = newSession();
export const VEGA = 'node_modules/vega-datasets/data';
export const INFER = { header: true, inferSchema: true };

export const bytesOf = content => (typeof content === 'string' ? new TextEncoder().encode(content) : content);

/** A folder with these files that lasts for one test. It gives the function that makes a path inside it. */
export function scratch(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-test-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (...names) => join(folder, ...names);
}

/** Every file under a folder, hidden or not, with its content. */
export function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter(name => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map(name => [name, readFileSync(join(folder, name), 'latin1')]));
}

/** A frame's schema, and then its rows as text. */
export const shown = frame => [frame.schema.catalogString, ...frame.collectText().map(row => row.join('|'))];

/** What some work gives when it is handed an `onWarning`, and the warnings that it heard. */
export async function withWarnings(work) {
  const warnings = [];
  const result = await work(warning => warnings.push(warning));
  return { result, warnings, options: warnings.map(({ option }) => option) };
}

export async function rejectsWith(t, errorClass, work, message) {
  const error = await t.throwsAsync(work, { instanceOf: SparkError, ...(message && { message }) });
  t.is(error.errorClass, errorClass, error.message);
}

/** The fields and the source that a load gives the engine. */
export async function openSource(path, options = {}) {
  const paths = ['io/load', 'values/record/options', 'values/settings'];
  const [{ load }, { FormatOptions }, { Settings }] = await Promise.all(
    paths.map(name => import(`../../dist/${name}.js`)),
  );
  const request = { options: new FormatOptions(Object.entries(options), 'UTC'), settings: new Settings(), onRows() {} };
  return load([path], undefined, request, { onBytes() {}, unlessStopped: work => work });
}

/** For each column, each split's least and greatest value as the engine holds them, and its number of nulls. */
export async function boundsIn(path) {
  const { fields, source } = await openSource(path);
  const splits = source.splits({ columns: [], filters: [] });
  const boundsOf = column =>
    splits.map(split => source.bounds(split, column)).map(({ min, max, nulls } = {}) => [min, max, nulls]);
  return Object.fromEntries(fields.map(({ name }, column) => [name, boundsOf(column)]));
}

/** For each kind of column, values that a careless format would change. */
const EDGES = {
  flag: ['true', 'false'],
  tiny: ['-128Y', '127Y'],
  small: ['-32768S', '32767S'],
  whole: ['-2147483648', '2147483647', '0'],
  big: ['-9223372036854775808L', '9223372036854775807L', '9007199254740993L', '-5L'],
  single: ['1.1F', "float('NaN')", '-0.0F', "float('-Infinity')"],
  real: ['0.1D', '-0.0D', '0.0D', '4.9E-324D', '1.7976931348623157E308D'],
  cents: ['-9999999.99', '0.01'],
  wide: ['999999999999.999999', '-0.000001'],
  huge: ['-9999999999999999999999999999.9999999999', '0.0000000001', '-1.0'],
  text: ["'é😀'", String.raw`'a,"b"\\'`, String.raw`'two\nlines'`, "' padded '", "'007'"],
  day: ["date'0001-01-01'", "date'1582-10-10'", "date'9999-12-31'"],
  at: [
    "timestamp'9999-12-31 00:00:00.999999Z'",
    "timestamp'1969-12-31 23:59:59.000001Z'",
    "timestamp'1800-01-01 00:00:00Z'",
  ],
  local: ["timestamp_ntz'2024-03-10 02:30:00.123456'", "timestamp_ntz'0001-01-01 00:00:00'"],
  months: ["interval '-1-2' year to month"],
  span: ["interval '1 02:03:04.000005' day to second"],
  hours: ["interval '30' hour"],
};
const NESTED_EDGES = {
  bytes: ["x'00ff'", "x''"],
  list: ['array(9223372036854775807L, null)', 'array()'],
  lists: ['array(array(1.5, null), null, array())', 'array(null)'],
  pairs: ["map('a', array(timestamp'2024-01-01 00:00:00.000001Z'), 'b', null)", 'map()'],
  keyed: ["map(date'2024-01-31', map(-1, 'x'))"],
  record: ["named_struct('a', 1, 'b', array(named_struct('c', 'x'), null))", "named_struct('a', null, 'b', null)"],
  loose: [`parse_json('{"a":[1,2.5]}')`],
};

function queryOf(edges, rows) {
  const columns = Object.entries(edges).map(([name, values]) => {
    const cases = values.map((value, index) => `WHEN ${index} THEN ${value}`);
    return `CASE id % ${values.length + 1} ${cases.join(' ')} END AS ${name}`;
  });
  return `SELECT id, ${columns.join(', ')} FROM range(${rows})`;
}

/** Queries with every type that CSV holds, and with every type that the other formats hold. */
export const flatQuery = (rows = 6) => queryOf(EDGES, rows);
export const fullQuery = (rows = 6) => queryOf({ ...EDGES, ...NESTED_EDGES }, rows);
