import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { newSession } from '../support/session.js';
import { flatQuery, fullQuery, rejectsWith, scratch, shown, spark } from './support.js';

// Oslo's offset had seconds in it until 1895.
const oslo = newSession({ 'spark.sql.session.timeZone': 'Europe/Oslo' });

const TRIPS = [
  ...['none', 'snappy', 'gzip', 'zstd'].map(compression => ['parquet', 'a.parquet', { compression }]),
  ['parquet', 'folder', { maxRecordsPerFile: 100 }],
  ['arrow', 'a.arrow'],
  ['arrow', 'a.arrows'],
  ['json', 'a.json', { multiLine: true }],
  ...['', '.gz', '.zst', '.snappy', '.deflate'].map(ending => ['json', `a.jsonl${ending}`]),
  ['csv', 'a.csv', { header: true }],
  ['csv', 'a.tsv.gz'],
  ['csv', 'a.csv', { encoding: 'UTF-16', sep: ';', nullValue: 'NA' }],
  ['csv', 'folder', { header: true, compression: 'gzip' }],
];

for (const [format, name, options = {}] of TRIPS) {
  test(`every type survives ${format} as ${name} with ${JSON.stringify(options)}`, async t => {
    const path = scratch(t)(name);
    // JSON has no way to tell a null from the variant that is null.
    const frame = oslo.sql(format === 'csv' ? flatQuery(300) : fullQuery(300)).drop(format === 'json' ? 'loose' : '');
    const schema = format === 'csv' || format === 'json' ? frame.schema : undefined;
    await frame.write.format(format).save(path, options);
    t.deepEqual(shown(await oslo.read.format(format).load(path, { ...options, schema })), shown(frame));
  });
}

for (const format of ['parquet', 'arrow']) {
  test(`${format} keeps a schema with no rows, and rows in many groups`, async t => {
    const many = "SELECT id, if(id % 7 = 0, null, 's' || id % 50) s, 'u' || id u, array(id) a FROM range(140000)";
    for (const frame of [spark.sql(fullQuery(0)), spark.sql(many), spark.sql('SELECT null AS n, array() AS a')]) {
      const back = await spark.read.format(format).load(await frame.write.format(format).toBytes());
      t.is(shown(back).join('\n'), shown(frame).join('\n'));
    }
  });
}

test('any text survives CSV, in a single file and in a folder', async t => {
  const path = scratch(t);
  const cell = fc.option(
    fc.string({ unit: fc.constantFrom(...'a1 ,;|\t"\\\'#=\r\n\ufeffé'), minLength: 1, maxLength: 5 }),
  );
  const tables = fc
    .integer({ min: 1, max: 3 })
    .chain(width => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 4 }));
  const property = fc.asyncProperty(
    tables,
    fc.boolean(),
    fc.constantFrom('a.csv', 'folder'),
    async (rows, header, name) => {
      // With no header, a last column of nulls cannot be told from trailing delimiters.
      fc.pre(header || name === 'folder' || rows.some(row => row.at(-1) !== null));
      const frame = spark.createDataFrame(rows, rows[0].map((_, index) => `_c${index} STRING`).join());
      await frame.write.mode('overwrite').csv(path(name), { header });
      t.deepEqual((await spark.read.csv(path(name), { header })).collect(), frame.collect());
    },
  );
  await fc.assert(property, { seed: 7, numRuns: Number(process.env.MUTATIONS ?? 200) });
});

test('a spreadsheet file keeps formulas and codes as text, and can be read back', async t => {
  const path = scratch(t)('a.csv');
  const texts = ['=1+1', '+47', '-x', '@SUM(A1)', ' =2', "'=3", '007', 'a "é"'];
  const frame = spark.createDataFrame(
    texts.map(text => [text, -1.5, 2n ** 60n, '2024-01-31T10:00:00Z']),
    '`=a` STRING, n DOUBLE, id BIGINT, at TIMESTAMP',
  );
  await frame.write.csv(path, { spreadsheet: true });
  const cells = ["'=1+1", "'+47", "'-x", "'@SUM(A1)", "' =2", "''=3", '"=""007"""', '"a ""é"""'];
  const lines = cells.map(cell => `${cell},-1.5,"=""1152921504606846976""",2024-01-31 10:00:00\r\n`);
  t.is(readFileSync(path, 'utf8'), `\ufeff'=a,n,id,at\r\n${lines.join('')}`);
  t.deepEqual(shown(await spark.read.csv(path, { spreadsheet: true, schema: frame.schema })), shown(frame));
});

test('Parquet loads chosen columns, and widens to a schema by name', async t => {
  const bytes = await spark.sql("SELECT 1 a, 'x' b, named_struct('p', 1.5, 'q', 2) s").write.toBytes();
  const read = options => spark.read.parquet(bytes, options);
  t.deepEqual((await read({ columns: ['B', 'a'] })).collect(), [{ b: 'x', a: 1 }]);
  t.deepEqual(
    shown(await read({ schema: 's STRUCT<q: DOUBLE, r: INT>, a BIGINT, z DATE' }))[1],
    '{"q":2.0,"r":null}|1|NULL',
  );
  await rejectsWith(t, 'UNRESOLVED_COLUMN.WITH_SUGGESTION', read({ columns: ['bb'] }), /nearest are: .*b/);
  await rejectsWith(t, 'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH', read({ schema: 'b INT' }), /column b/);
});

test('Parquet does not read the columns that are left out', async t => {
  const bytes = await spark.sql('SELECT 1 a, md5(string(id)) b FROM range(5000)').write.toBytes();
  let bytesRead;
  await spark.read.parquet(bytes, { columns: ['a'], onProgress: progress => ({ bytesRead } = progress) });
  t.true(bytesRead < bytes.length / 50);
});

test('files with different columns are merged', async t => {
  const path = scratch(t);
  await spark.sql("SELECT 1 a, 'x' b").write.save(path('1.parquet'));
  await spark.sql('SELECT true c, 2L a').write.save(path('2.parquet'));
  t.deepEqual(shown(await spark.read.parquet(path())), [
    'struct<a:bigint,b:string,c:boolean>',
    '1|x|NULL',
    '2|NULL|true',
  ]);
});
