import test from 'ava';
import { askSpark, stopSpark } from '../../scripts/spark/client.js';
import { flatQuery, fullQuery, scratch, spark } from '../io/support.js';

test.after.always(stopSpark);

const quoted = JSON.stringify;

async function askPython(lines, conf) {
  const answers = await askSpark(
    lines.map(python => ({ python })),
    { 'spark.sql.session.timeZone': 'UTC', ...conf },
  );
  const failed = answers.findIndex(answer => answer.error);
  if (failed >= 0) throw new Error(`${lines[failed].slice(-200)}: ${answers[failed].message}`);
  return answers;
}

function assertSame(t, frame, { schema, rows }) {
  t.deepEqual([frame.schema.catalogString, frame.collectText().map(row => row.join('\t'))], [schema, rows]);
}

/** Spark reads from JSON only maps whose keys are text, and its own JSON and CSV drop microseconds unless told. */
const QUERIES = {
  parquet: fullQuery(300),
  json: `SELECT * EXCEPT (keyed, loose) FROM (${fullQuery(30)})`,
  csv: flatQuery(30),
};
const EXACT = {
  timestampFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
  timestampNTZFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
  ignoreLeadingWhiteSpace: 'false',
  ignoreTrailingWhiteSpace: 'false',
};
const KINDS = [
  ...['none', 'snappy', 'gzip', 'zstd'].map(compression => ['parquet', compression]),
  ...['none', 'snappy', 'gzip'].flatMap(compression => [
    ['json', compression],
    ['csv', compression],
  ]),
];

const sparkReads = (format, path, schema, options = {}) =>
  `spark.read.load(${quoted(path)}, '${format}', ${schema ? quoted(schema.toDDL()) : 'None'}, **${quoted(options)}).orderBy('id')`;

for (const [format, compression] of KINDS) {
  test(`Spark and we read each other's ${format} with compression ${compression}`, async t => {
    const [path, query] = [scratch(t), QUERIES[format]];
    const frame = spark.sql(query);
    const schema = format === 'parquet' ? undefined : frame.schema;
    const options = { compression, header: 'true' };
    await frame.write.format(format).save(path('ours'), options);
    const [read] = await askPython([
      sparkReads(format, path('ours'), schema, { header: 'true', multiLine: `${format === 'csv'}` }),
      `spark.sql(${quoted(query)}).write.save(${quoted(path('theirs'))}, '${format}', **${quoted({ ...options, ...EXACT })})`,
    ]);
    assertSame(t, frame, read);
    assertSame(t, await spark.read.format(format).load(path('theirs'), { schema, header: true }), read);
  });
}

test("we read Spark's other ways to write Parquet", async t => {
  const ways = [
    [{ 'spark.sql.parquet.writeLegacyFormat': 'true' }, {}],
    [{ 'spark.sql.parquet.outputTimestampType': 'TIMESTAMP_MILLIS' }, { compression: 'lz4' }],
    [
      { 'spark.sql.parquet.outputTimestampType': 'TIMESTAMP_MICROS' },
      { 'parquet.writer.version': 'v2', 'parquet.enable.dictionary': 'false' },
    ],
    [
      {},
      {
        'parquet.writer.version': 'v2',
        'parquet.page.row.count.limit': '50',
        'parquet.block.size': '4096',
        compression: 'lz4_raw',
      },
    ],
  ];
  for (const [conf, options] of ways) {
    const path = scratch(t)('theirs');
    const write = `spark.sql(${quoted(QUERIES.parquet)}).write.options(**${quoted(options)}).parquet(${quoted(path)})`;
    const [, read] = await askPython([write, sparkReads('parquet', path)], conf);
    assertSame(t, await spark.read.parquet(path), read);
  }
});

test("Spark's filters find our rows, whatever bounds the file states", async t => {
  const [path, frame] = [scratch(t)('a.parquet'), spark.sql(flatQuery())];
  const conditions = [
    'single > 5',
    "text > 'z'",
    'huge < 0',
    'cents < 0',
    'wide < 0',
    'big < -6',
    'real = 0',
    "day < '1000-01-01'",
    "at > '9000-01-01'",
    'flag',
    'tiny IS NULL',
  ];
  await frame.write.parquet(path);
  const answers = await askPython(
    conditions.map(condition => `spark.read.parquet(${quoted(path)}).where(${quoted(condition)}).count()`),
  );
  t.deepEqual(
    answers.map(({ value }) => value),
    conditions.map(condition => frame.where(condition).count()),
  );
});

test("Spark and we read each other's partition folders", async t => {
  const path = scratch(t);
  const query = `SELECT id, elt(int(id) + 1, 'a/b', 'x=%é :', null) s, date'2024-01-30' + int(id) d, int(id) n, timestamp'2024-01-01 10:00:00' t FROM range(3)`;
  await spark.sql(query).write.partitionBy('s', 'd', 'n', 't').parquet(path('ours'));
  const [read] = await askPython([
    sparkReads('parquet', path('ours')),
    `spark.sql(${quoted(query.replace('é', 'e'))}).write.partitionBy('s', 'd', 'n', 't').parquet(${quoted(path('theirs'))})`,
  ]);
  assertSame(t, spark.sql(query), read);
  t.deepEqual(
    (await spark.read.parquet(path('theirs'))).orderBy('id').collectText(),
    spark.sql(query.replace('é', 'e')).collectText(),
  );
});

test('Spark reads our single files', async t => {
  const [path, frame] = [scratch(t), spark.sql(flatQuery())];
  await frame.write.csv(path('a.csv'));
  await frame.write.json(path('a.json'), { multiLine: true });
  await frame.selectExpr('string(id)').write.text(path('a.txt.gz'));
  const [csv, json, text] = await askPython([
    sparkReads('csv', path('a.csv'), frame.schema, { multiLine: 'true', escape: '"' }),
    sparkReads('json', path('a.json'), frame.schema, { multiLine: 'true' }),
    `spark.read.text(${quoted(path('a.txt.gz'))})`,
  ]);
  assertSame(t, frame, csv);
  assertSame(t, frame, json);
  assertSame(t, frame.selectExpr('string(id) AS value'), text);
});

test('Spark reads a VOID column of ours, and replaces a partition of ours', async t => {
  const path = scratch(t)('ours');
  await spark.sql("SELECT 1 id, null n, array() a, 'Acme Inc.|<> ' k").write.partitionBy('k').parquet(path);
  const replacement = `spark.read.parquet(${quoted(path)}).selectExpr('2 id', 'n', 'a', 'k').localCheckpoint()`;
  const [read] = await askPython([
    sparkReads('parquet', path),
    `${replacement}.write.partitionBy('k').option('partitionOverwriteMode', 'dynamic').parquet(${quoted(path)}, 'overwrite')`,
  ]);
  t.like(read, { schema: 'struct<id:int,n:int,a:array<int>,k:string>', rows: ['1\tNULL\t[]\tAcme Inc.|<> '] });
  t.deepEqual((await spark.read.parquet(path)).toColumns().id, [2]);
});
