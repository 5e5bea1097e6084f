import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import test from 'ava';
import { transformSync } from 'esbuild';
import { bundleForBrowser } from '../support/bundle.js';
import { caseFiles, readCaseFile } from '../support/case-files.js';
import { serve } from '../support/file-server.js';
import { codeBlocksOf } from '../support/markdown.js';
import { launchChromium, pageFor } from './chromium.js';
import * as inNode from './program.js';

const POLICIES = { 'no policy': {}, 'a strict policy': { 'content-security-policy': "default-src 'self'" } };

const [README] = codeBlocksOf('README.md');
const PROGRAM = `import * as program from './test/browser/program.js';
// Code that the test runner evaluates is exempt from the policy, so each call starts from a task of the page's own.
globalThis.call = (name, arg) => new Promise(resolve => setTimeout(resolve)).then(() => program[name](arg));`;
const QUERY = "SELECT id, 'é' || id AS s, id * 1.25 AS d, date'2024-02-28' + int(id) AS day FROM range(3)";
const FILES = [
  ['csv', { header: true }],
  ['csv', { header: true, compression: 'gzip' }],
  ['json'],
  ['parquet'],
  ['parquet', { compression: 'uncompressed' }],
  ['arrow'],
];

const [browser, readme, program] = await Promise.all([launchChromium(), ...[README, PROGRAM].map(bundleForBrowser)]);
test.after.always(() => browser.close());

/** Serves a bundle, and gives a page that has loaded it, with what it has printed and fetched. */
async function open(t, { files }, headers) {
  const [printed, fetched] = [[], []];
  const server = createServer(({ url }, response) => {
    const file = files.find(({ name }) => url === `/${name}`);
    if (file) fetched.push(file);
    response.writeHead(200, { ...headers, 'content-type': file ? 'text/javascript' : 'text/html' });
    response.end(file?.bytes ?? '<!doctype html><script type="module" src="stdin.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close());
  const page = await pageFor(t, browser, { timezoneId: 'Asia/Kathmandu', locale: 'tr-TR' });
  page.on('console', message => message.type() === 'log' && printed.push(message.text()));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return { printed, fetched, call: (...args) => page.evaluate(each => globalThis.call(...each), args) };
}

for (const [policy, headers] of Object.entries(POLICIES)) {
  test.serial(`the README's pipeline prints what it does in Node, under ${policy}`, async t => {
    const { printed, fetched } = await open(t, readme, headers);
    const input = transformSync(README, { loader: 'ts' }).code;
    t.is(
      `${printed.join('\n')}\n`,
      execFileSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8' }),
    );
    t.true(fetched.every(({ isEager }) => isEager));
  });

  test.serial(`a large query runs under ${policy}`, async t => {
    const { call } = await open(t, program, headers);
    t.is(await call('allowsEval'), policy === 'no policy');
    t.deepEqual(await call('totals'), await inNode.totals());
  });

  test.serial(`files are read from a Blob and written to bytes under ${policy}`, async t => {
    const { call } = await open(t, program, headers);
    for (const [format, options] of FILES) {
      const written = { format, query: QUERY, options };
      const [fromNode, fromBrowser] = [await inNode.write(written), await call('write', written)];
      const expected = await inNode.read({ format, bytes: fromNode });
      t.is(expected[1].length, 3);
      t.deepEqual(await call('read', { format, bytes: fromNode }), expected, format);
      t.deepEqual(await inNode.read({ format, bytes: fromBrowser }), expected, format);
    }
    const codecs = { format: 'parquet', bytes: [...readFileSync('test/fixtures/parquet/encodings.parquet')] };
    t.deepEqual(await call('read', codecs), await inNode.read(codecs));
    t.regex(await call('readPath', 'sales.csv'), /^[A-Z_.]+$/);
  });

  test.serial(`the recorded cases give Node's answers under ${policy}`, async t => {
    const { call } = await open(t, program, headers);
    // Runtimes differ in the last digit of Math.log and its kin.
    const rounded = row => row.replace(/\d+\.\d{11,}/g, digits => Number(digits).toPrecision(13));
    const outcome = ({ error, schema, rows }) => ({ error, schema, rows: rows?.map(rounded) });
    for (const name of caseFiles()) {
      const { statements, runs } = readCaseFile(name);
      const file = { statements, conf: runs[0].conf };
      const [ours, nodes] = [await call('answersOf', file), inNode.answersOf(file)];
      for (const [i, text] of statements.entries()) t.deepEqual(outcome(ours[i]), outcome(nodes[i]), text);
    }
  });
}

test.serial('lazy Parquet is fetched by ranges from another origin, past a redirect', async t => {
  const query = 'SELECT id, md5(string(id)) AS digest FROM range(40000)';
  const bytes = Buffer.from(await inNode.write({ format: 'parquet', query, options: { compression: 'none' } }));
  const headers = { 'access-control-allow-origin': '*' };
  const before = ({ url }, response) =>
    url === '/old' && response.writeHead(302, { ...headers, location: '/new' }).end();
  const [server, { call }] = [await serve(t, bytes, { headers, before }), await open(t, program)];
  t.deepEqual(await call('sumAt', server.url('old')), [{ total: 799_980_000 }]);
  t.true(server.sent < bytes.length / 4);
});

test.serial('a bundle without the codecs says how to get them', async t => {
  const source = `import { SparkSession } from 'flintframe';
    try { SparkSession.builder().getOrCreate().sql('SELECT to_avro(1)'); } catch (error) { console.log(error.message); }`;
  const { printed } = await open(t, await bundleForBrowser(source));
  t.regex(printed[0], /AVRO_NOT_LOADED.*import 'flintframe\/codecs'/);
});
