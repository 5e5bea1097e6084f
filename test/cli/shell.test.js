import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import test from 'ava';
import { scratch, spark } from '../io/support.js';

const { bin, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const MAIN = resolve(bin.flintframe);
const FILES = {
  'sales.csv': 'shop;price\nnorth;2.5\nsouth;4\n',
  'old/sales.csv': 'n\n1\n',
  'my-shops.v2.jsonl': '{"shop":"north"}',
};

function run(path, args, input) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    cwd: path(),
    input,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

const printed = stdout => ({ status: 0, stdout, stderr: '' });

test('joins files that are named after themselves, and prints a table', async t => {
  const path = scratch(t, FILES);
  await spark.sql("SELECT 'north' shop, 'Oslo' city").write.parquet(path('shops.parquet'));
  t.deepEqual(
    run(path, ['sales.csv', 'shops.parquet', '-e', 'SELECT city, price FROM sales JOIN shops USING (shop)']),
    printed('+----+-----+\n|city|price|\n+----+-----+\n|Oslo|2.5  |\n+----+-----+\n'),
  );
  t.regex(run(path, ['-e', 'FROM range(5)', '-n', '2']).stdout, /\|1 {2}\|\n\+---\+\nonly showing top 2 rows\n$/);
});

test('prints CSV and JSON', t => {
  const as = format => run(scratch(t), ['-e', "SELECT array('a') l, null n, 9007199254740993 b", '--format', format]);
  t.deepEqual(as('csv'), printed('l,n,b\n"[""a""]",,9007199254740993\n'));
  t.deepEqual(as('jsonl'), printed('{"l":["a"],"n":null,"b":9007199254740993}\n'));
  t.is(JSON.parse(as('json').stdout).length, 1);
});

test('names views of odd files, folders and standard input', t => {
  const query = 'SELECT count(*) n FROM my_shops_v2, `my-shops.v2`, old, before, stdin';
  const args = ['my-shops.v2.jsonl', 'old/', 'before=old/sales.csv', '-', '-e', query, '--format=csv'];
  t.deepEqual(run(scratch(t, FILES), args, 'a\n1\n2\n'), printed('n\n2\n'));
});

test('runs scripts from -e, a file and a pipe', t => {
  const script = "-- a comment; of two parts\nCREATE TEMP VIEW v AS\nSELECT ';' s;;\nSELECT * FROM v";
  const path = scratch(t, { 'a.sql': script });
  for (const args of [['-e', script], ['-f', 'a.sql'], []]) {
    t.deepEqual(run(path, [...args, '--format', 'csv'], script), printed('s\n";"\n'));
  }
});

test('writes with -o, and replaces a file only when asked', t => {
  const path = scratch(t, FILES);
  const args = ['sales.csv', '-e', 'SELECT sum(price) total FROM sales', '-o', 'sales.csv'];
  t.like(run(path, args), { status: 1 });
  t.deepEqual(run(path, [...args, '--mode', 'overwrite']), printed(''));
  t.is(readFileSync(path('sales.csv'), 'utf8'), 'total\n6.5\n');
});

test('passes options and settings on', t => {
  const args = [
    'a.csv',
    '--option',
    'dateFormat=d/M/yyyy',
    '--conf',
    'spark.sql.ansi.enabled=false',
    '--write-option',
    'sep=;',
  ];
  const result = run(scratch(t, { 'a.csv': 'd\n1/2/2024' }), [
    ...args,
    '--format',
    'csv',
    '-e',
    'SELECT d, 1/0 n FROM a',
  ]);
  t.deepEqual(result, printed('d;n\n2024-02-01;\n'));
});

test('has help and a version', t => {
  t.regex(run(scratch(t), ['--help']).stdout, /^Usage: flintframe/);
  t.deepEqual(run(scratch(t), ['--version']), printed(`${version}\n`));
});

test('fails with one paragraph and no stack', t => {
  const path = scratch(t, FILES);
  const cases = [
    [['sales.csv', '-e', 'SELECT prize FROM sales'], 1, /UNRESOLVED_COLUMN.*price/],
    [['-e', 'SELECT 1/0', '--format', 'csv'], 1, /DIVIDE_BY_ZERO/],
    [['-e', "SELECT 'open"], 1, /PARSE_SYNTAX_ERROR/],
    [['sale.csv', '-e', 'SELECT 1'], 1, /PATH_NOT_FOUND.*sales\.csv/],
    [['-f', 'none.sql'], 1, /none\.sql/],
    [['sales.csv', 'old/sales.csv'], 2, /NAME=PATH/],
    [['--fast'], 2, /no option --fast/],
    [['-e'], 2, /needs a value/],
  ];
  for (const [args, status, message] of cases) {
    const result = run(path, args);
    t.like(result, { status, stdout: '' });
    t.regex(result.stderr, message);
    t.notRegex(result.stderr, /\n\n|\n\s+at /);
  }
});

/** Starts the shell, and gives a way to wait for what it prints. */
function start(t, nodeArgs, args, options) {
  const child = spawn(process.execPath, [...nodeArgs, MAIN, ...args], options);
  t.teardown(() => child.kill());
  const seen = { stdout: '', stderr: '' };
  for (const name of Object.keys(seen)) child[name].on('data', chunk => (seen[name] += chunk));
  async function waitFor(pattern, name = 'stdout') {
    while (!pattern.test(seen[name])) await once(child[name], 'data');
    seen[name] = '';
  }
  return { child, seen, waitFor, ended: once(child, 'close') };
}

test('ends quietly when its pipe is closed', async t => {
  const { child, seen, waitFor, ended } = start(t, [], ['-e', 'FROM range(1000000000000)', '--format', 'csv']);
  await waitFor(/^id\n0\n/);
  child.stdout.destroy();
  t.deepEqual([await ended, seen.stderr], [[0, null], '']);
});

const AS_TERMINAL = [
  '--import',
  'data:text/javascript,for (const s of ["stdin","stdout","stderr"]) process[s].isTTY = true',
];

test('on a terminal it completes, shows progress, stops at Ctrl+C, goes on after errors and remembers', async t => {
  t.timeout(60_000);
  const path = scratch(t, FILES);
  const options = { cwd: path(), env: { ...process.env, TERM: 'xterm', FLINTFRAME_HISTORY: path('history') } };
  const first = start(t, AS_TERMINAL, ['sales.csv'], options);
  const type = async ({ child, waitFor }, keys, pattern, name) => {
    child.stdin.write(keys);
    await waitFor(pattern, name);
  };
  await first.waitFor(/sql> /);
  await type(first, 'SELECT nope;\r', /UNRESOLVED_COLUMN/, 'stderr');
  await type(
    first,
    'SELECT sum(id % 7) FROM range(1000000000000);\r',
    /Running: \[-{20}\] 0%, [\d,]+ rows read/,
    'stderr',
  );
  await type(first, '\x03', /OPERATION_CANCELED/, 'stderr');
  await type(first, '.schema sales\r', /price: double.*sql> /s);
  await type(first, 'SELECT max(pric', /pric/);
  await type(first, '\t', /e/);
  await type(first, ') FROM sa', /sa/);
  await type(first, '\t', /les/);
  await type(first, ';\r', /\|4\.0.*sql> /s);
  first.child.stdin.end('\x04');
  t.deepEqual(await first.ended, [0, null]);

  const second = start(t, AS_TERMINAL, ['sales.csv'], options);
  await second.waitFor(/sql> /);
  await type(second, '\x1b[A\r', /\|4\.0/);
  second.child.stdin.end('.quit\r');
  t.deepEqual(await second.ended, [0, null]);
});

test('prints each guess on standard error, and takes an option twice for a list of nulls', t => {
  const path = scratch(t, { 'a.csv': 'n\n1\nNA\n-\n' });
  const args = ['a.csv', '-e', 'SELECT count(n) n FROM a', '--format', 'csv'];
  t.regex(run(path, args).stderr, /^flintframe: warning: a\.csv, line 3.*nullValue.*\n$/);
  t.deepEqual(run(path, [...args, '--option', 'nullValue=NA', '--option', 'nullValue=-']), printed('n\n1\n'));
});

test('writes and reads a workbook', t => {
  const path = scratch(t);
  t.deepEqual(run(path, ['-e', "SELECT '007' code, array(1) list", '-o', 'report.xlsx']), printed(''));
  t.deepEqual(run(path, ['report.xlsx', '-e', 'FROM report', '--format', 'csv']), printed('code,list\n007,[1]\n'));
});

test('profiles each column in a line', t => {
  const path = scratch(t, { 'a.csv': 'n,s\n0,x\n0,x\n,y\n12,x\n' });
  t.deepEqual(run(path, ['a.csv', '--profile']).stdout.split('\n'), [
    'a: 4 rows',
    'column  type    nulls  distinct  range    histogram',
    'n       int         1         2  0 to 12  █          ▄',
    's       string      0         2  x to y   █▃',
    '',
  ]);
});

test('reads the files that a query names, times statements, and gives the line of an error', t => {
  const path = scratch(t, { ...FILES, 'job.sql': "FROM 'old/sales.csv';\n\nSELECT nope" });
  const { status, stdout, stderr } = run(path, ['-f', 'job.sql', '--timer', '--format', 'csv']);
  t.deepEqual([status, stdout], [1, 'n\n1\n']);
  t.regex(stderr, /^Time: [\d.]+ s\n.*nope.*line 3 of the script/s);
});

test('tells how to call a function', t => {
  const help = /Usage: date_trunc\(unit: string, .*\n.*unit/;
  t.regex(run(scratch(t), ['--help', 'date_trunc']).stdout, help);
  t.regex(run(scratch(t), [], '.help date_trunc\n').stdout, help);
});
