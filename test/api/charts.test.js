import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import test from 'ava';
import { SparkSession } from 'flintframe';
import { udf } from 'flintframe/functions';

const spark = SparkSession.builder().config('spark.sql.session.timeZone', 'Asia/Tokyo').create();
const valuesOf = chart => chart.spec.data.values;
const notesOf = chart => chart.spec.title?.subtitle.join('\n') ?? '';
const KINDS = ['line', 'area', 'bar', 'barh', 'scatter', 'pie', 'hist', 'box', 'kde'];

test('a long line is thinned, keeps its peaks and ends, and says so', t => {
  const chart = spark
    .sql('select id, case id when 31337 then 50 when 777 then -9 else sin(id) end v from range(100000)')
    .plot.line({ x: 'id', y: 'v' });
  const points = valuesOf(chart);
  t.true(points.length <= 2400);
  t.deepEqual(
    points.filter(({ y }) => Math.abs(y) > 1).map(({ x, y }) => [x, y]),
    [
      [777, -9],
      [31337, 50],
    ],
  );
  t.deepEqual([points[0].x, points.at(-1).x], [0, 99999]);
  t.regex(notesOf(chart), /of 100,000 points/);
});

test('a large scatter keeps a lone point', t => {
  const chart = spark
    .sql('select if(id = 9, 40, rand(1)) a, rand(2) b from range(20000)')
    .plot.scatter({ x: 'a', y: 'b' });
  t.true(valuesOf(chart).length < 5000 && valuesOf(chart).some(({ x }) => x === 40));
  t.regex(notesOf(chart), /of 20,000 points/);
});

test('a histogram counts every value once, and says what it cannot place', t => {
  const frame = spark.sql("select explode(array(0, 1, 2, 3, 4D, null, double('nan'), double('inf'))) v");
  const chart = frame.plot.hist({ x: 'v', bins: 2 });
  t.deepEqual(
    valuesOf(chart).map(({ x, x2, y }) => [x, x2, y]),
    [
      [0, 2, 2],
      [2, 4, 3],
    ],
  );
  t.regex(notesOf(chart), /Left out: 3 values/);
  t.deepEqual(
    valuesOf(spark.range(100).plot.hist()).map(({ y }) => y),
    Array(20).fill(5),
  );
});

test('a box has quartiles, whiskers within 1.5 ranges of them, and outliers', t => {
  const values = valuesOf(spark.sql('select explode(array(1, 2, 3, 4, 5, 6, 7, 8, 100)) v').plot.box({ y: 'v' }));
  t.deepEqual(values, [
    { series: '', lower: 1, q1: 3, median: 5, q3: 7, upper: 8 },
    { series: '', y: 100 },
  ]);
});

test('a density is the mean of the kernels', t => {
  const kernel = z => Math.exp(-(z ** 2) / 2) / Math.sqrt(2 * Math.PI);
  const points = valuesOf(spark.sql('select explode(array(0, 3)) v').plot.kde({ x: 'v', bandwidth: 1 }));
  t.true(points.length > 100 && points.every(({ x, y }) => Math.abs(y - (kernel(x) + kernel(x - 3)) / 2) < 1e-12));
});

test("bars are sums in the frame's order, and the values that do not fit are named", t => {
  const sums = spark.sql("from values ('z', 1), ('a', 5), ('z', 2), (null, 1) t(k, v)").plot.bar({ x: 'k', y: 'v' });
  t.deepEqual(
    valuesOf(sums).map(({ x, y }) => [x, y]),
    [
      ['z', 3],
      ['a', 5],
      ['null', 1],
    ],
  );
  const many = spark.sql("select 'k' || id k, id v, id % 15 c from range(80)");
  t.regex(
    notesOf(many.plot.barh({ x: 'v', y: 'k', color: 'c' })),
    /joins 6 smaller series\nLeft out: 30 smaller values of k/,
  );
  t.is(
    valuesOf(many.plot.pie({ x: 'k', y: 'v' })).reduce((sum, { y }) => sum + y, 0),
    3160,
  );
});

test("times are drawn on the session's clock", async t => {
  const frame = spark.sql('select timestamp_seconds(id * 3600) at, id from range(7)');
  const chart = frame.plot.line({ x: 'at', y: 'id' });
  t.is(valuesOf(chart)[0].x, Date.UTC(1970, 0, 1, 9));
  t.regex(await chart.toSVG(), />09 AM<.*at \(Asia\/Tokyo\)/);
});

test('every kind draws odd names and values as text, and draws no rows', async t => {
  const [x, y, color] = ['a.b[0]', 'it\'s "`\\', '</svg><script>'];
  const labels = ['<script>alert(1)</script>', 'constructor', '__proto__', 'a\u0001"\\'];
  const frame = spark.createDataFrame(
    labels.map((label, i) => [i, i + 1, label]),
    [x, y, color],
  );
  for (const kind of KINDS) {
    const options = { hist: { x, color }, kde: { x, color }, box: { x: color, y }, pie: { x: color, y } }[kind] ?? {
      x,
      y,
      color,
    };
    const document = new DOMParser().parseFromString(await frame.plot[kind](options).toSVG(), 'image/svg+xml');
    t.is(document.getElementsByTagName('script').length, 0);
    t.true(
      [color, 'constructor', '__proto__'].every(text => document.documentElement.textContent.includes(text)),
      kind,
    );
    t.regex(await frame.limit(0).plot[kind](options).toSVG(), /no rows/, kind);
  }
});

test('a wrong column is refused', t => {
  const frame = spark.sql("select 'a' name, 1 n");
  t.regex(t.throws(() => frame.plot.bar({ x: 'nmae', y: 'n' })).message, /UNRESOLVED_COLUMN.*name/);
  t.is(t.throws(() => frame.plot.hist({ x: 'name' }).spec).errorClass, 'PLOT_NOT_NUMERIC_COLUMN_ARGUMENT');
});

test('a chart of an awaited frame is saved as SVG, and as a page that needs no network', async t => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-chart-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const chart = spark
    .range(5)
    .withColumn('v', udf(async id => id * 2, 'double')('id'))
    .plot.bar({ x: 'id', y: 'v' });
  for (const name of ['a.svg', 'a.html']) await chart.save(join(folder, name));
  const page = readFileSync(join(folder, 'a.html'), 'utf8');
  t.true(page.includes(readFileSync(join(folder, 'a.svg'), 'utf8')));
  t.notRegex(page, /<script|src=|href=/);
  t.is((await t.throwsAsync(chart.save(join(folder, 'a.png')))).errorClass, 'INVALID_PATH');
});

test("frames and charts display themselves by Deno's protocol", async t => {
  const display = shown => shown[Symbol.for('Jupyter.display')]();
  const frame = spark.sql("select '<b>' s, 1 n");
  t.regex((await display(frame))['text/html'], /<td>&lt;b&gt;<\/td>/);
  t.regex((await display(frame.plot.bar({ x: 's' })))['image/svg+xml'], /^<svg/);
});
