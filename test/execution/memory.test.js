import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { failsWith, newSession } from '../support/session.js';

function folderFor(t) {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-test-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  return folder;
}

const within = (limit, folder) =>
  newSession({ 'flintframe.memory.limit': limit, ...(folder && { 'spark.local.dir': folder }) });
const shuffled = spark => spark.range(200_000).selectExpr('id', 'hash(id) h').orderBy('h');
const programOf = body => [
  '--input-type=module',
  '-e',
  `import { SparkSession } from 'flintframe'; const spark = SparkSession.builder().getOrCreate(); ${body}`,
];

test('spill files are private, and go after success, failure and abort', async t => {
  const folder = folderFor(t);
  const frame = shuffled(within('1m', folder));
  const rows = frame.toLocalIterator();
  rows.next();
  const [own] = readdirSync(folder).map(name => join(folder, name));
  t.deepEqual(
    [own, join(own, readdirSync(own)[0])].map(path => statSync(path).mode & 0o777),
    [0o700, 0o600],
  );
  t.is([...rows].length, 199_999);
  failsWith(t, 'DIVIDE_BY_ZERO', () => frame.selectExpr('h / (id - 77)').collect());
  const stop = new AbortController();
  await t.throwsAsync(
    frame.collectAsync({ signal: stop.signal, onProgress: () => readdirSync(folder).length && stop.abort() }),
    { name: 'AbortError' },
  );
  t.deepEqual(readdirSync(folder), []);
});

test('the next run removes what a killed one has left', t => {
  const folder = folderFor(t);
  const settings = `spark.conf.set('flintframe.memory.limit', '1m'); spark.conf.set('spark.local.dir', ${JSON.stringify(folder)});`;
  spawnSync(
    process.execPath,
    programOf(
      `${settings} for (const row of spark.range(2e5).selectExpr('hash(id) h').orderBy('h')) process.kill(process.pid, 'SIGKILL');`,
    ),
  );
  t.is(readdirSync(folder).length, 1);
  t.is(within('1m', folder).range(3).count(), 3);
  t.deepEqual(readdirSync(folder), []);
});

test('a folder that cannot be used, and a disk that is full, are named', t => {
  const file = join(folderFor(t), 'file');
  writeFileSync(file, '');
  failsWith(t, 'SPILL_FAILED', () => shuffled(within('1m', file)).collect(), /spark\.local\.dir/);
  const full = `process.getBuiltinModule('node:fs').writeSync = () => { throw Object.assign(new Error('full'), { code: 'ENOSPC' }); };
    spark.conf.set('flintframe.memory.limit', '1m');
    try { spark.range(2e5).selectExpr('hash(id) h').orderBy('h').collect(); } catch (error) { process.stdout.write(error.errorClass); }`;
  t.is(execFileSync(process.execPath, programOf(full), { encoding: 'utf8' }), 'LIMIT_EXCEEDED.DISK');
});

test('one common key spills in a join, a grouping and a window', t => {
  const skewed = "(SELECT id, if(id % 10 = 0, id, 1) k, concat('text ', id) s FROM range(150000))";
  const queries = [
    `SELECT /*+ BROADCAST(b) */ count(*), sum(a.id), max(b.s) FROM range(40) a FULL JOIN ${skewed} b ON a.id = b.k`,
    `SELECT sum(hash(k, n, m)) FROM (SELECT k, count(DISTINCT s) n, median(id) m FROM ${skewed} GROUP BY k)`,
    `SELECT sum(hash(*)) FROM (SELECT id, rank() OVER w, lag(s, 3) OVER w, sum(id) OVER (PARTITION BY k) FROM ${skewed} WINDOW w AS (PARTITION BY k ORDER BY s))`,
  ];
  for (const sql of queries) t.deepEqual(within('2m').sql(sql).collectText(), newSession().sql(sql).collectText());
});

test('a group that keeps more values than the limit is refused, and the frame stays usable', t => {
  const frame = within('8m').range(1_500_000).selectExpr('id', 'xxhash64(id) w');
  failsWith(
    t,
    'LIMIT_EXCEEDED.MEMORY',
    () => frame.selectExpr('collect_list(w)').collect(),
    /flintframe\.memory\.limit/,
  );
  t.is(frame.count(), 1_500_000);
});

test('under a small heap, large values stream, and a result that cannot fit is an error', t => {
  const program = `const first = sql => spark.sql(sql).collectText()[0][0];
    console.log(first('SELECT sum(x) FROM (SELECT explode(sequence(1, id % 2 + 1000)) x FROM range(20000))'));
    console.log(first('SELECT sum(n) FROM (SELECT size(collect_list(id) OVER (ORDER BY id)) n FROM range(10000))'));
    try { spark.range(1e7).selectExpr('id', 'string(id) s').collect(); } catch (error) { console.log(error.errorClass); }
    console.log(spark.range(3).count());`;
  const output = execFileSync(process.execPath, ['--max-old-space-size=128', ...programOf(program)], {
    encoding: 'utf8',
  });
  t.deepEqual(output.trim().split('\n'), ['10020010000', '50005000', 'LIMIT_EXCEEDED.MEMORY', '3']);
});
