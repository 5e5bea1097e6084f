import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import test from 'ava';
import { buildSync, transformSync } from 'esbuild';
import { COMPILERS, ROOT } from '../support/compile.js';
import { codeBlocksOf } from '../support/markdown.js';

const scratch = mkdtempSync(join(tmpdir(), 'flintframe-package-'));

/** What `npm run` sets about this package would reach the other project's npm. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

const tool = name => join(ROOT, 'node_modules/.bin', name);

/** A repository of the working tree, so that what is not committed yet is tested too. */
async function repository() {
  const folder = join(scratch, 'repository');
  const files = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter(name => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(folder, file));
  await run(folder, 'git', 'init');
  await run(folder, 'git', 'add', '.');
  await run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Snapshot',
  );
  return `git+${pathToFileURL(folder)}`;
}

const tarball = join(scratch, (await run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch)).trim());
const [README] = codeBlocksOf('README.md');

test.after.always(() => rmSync(scratch, { recursive: true }));

test.serial('publint has nothing against the package', async t => {
  await t.notThrowsAsync(run(scratch, tool('publint'), 'run', tarball, '--strict'));
});

test.serial('Are The Types Wrong has nothing against the package', async t => {
  // It is ES modules only, which every supported Node can also require.
  await t.notThrowsAsync(run(scratch, tool('attw'), tarball, '--profile', 'esm-only', '--no-definitely-typed'));
});

const RUNNERS = {
  'Jest, as CommonJS': ['jest@30', 'pipeline.test.js', 'cjs', ['jest']],
  Vitest: ['vitest@3', 'pipeline.test.mjs', 'esm', ['vitest', 'run', '--globals']],
  Bun: ['bun@1', 'pipeline.test.mjs', 'esm', ['bun', 'test']],
  Deno: [
    'deno@2',
    'pipeline.test.mjs',
    'esm',
    ['deno', 'test', '-A'],
    'const test = (name, run) => Deno.test(name, run);',
  ],
};

for (const [name, [runner, file, format, command, banner]] of Object.entries(RUNNERS)) {
  test.serial(`a default project of ${name} runs a pipeline and each format`, async t => {
    const project = mkdtempSync(join(scratch, 'runner-'));
    const source = readFileSync(join(ROOT, 'test/package/pipeline.js'), 'utf8');
    writeFileSync(join(project, 'package.json'), '{ "private": true }');
    writeFileSync(join(project, file), transformSync(source, { format, banner }).code);
    await run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', tarball, runner);
    await t.notThrowsAsync(run(project, 'npx', '--no', '--', ...command));
  });
}

for (const [source, address] of [
  ['a tarball', () => tarball],
  ['git', repository],
]) {
  const project = join(scratch, source.replace(' ', '-'));
  const node = (...args) => run(project, process.execPath, ...args);
  const write = (name, text) => writeFileSync(join(project, name), text);

  test.serial(`it installs from ${source} into an empty project`, async t => {
    mkdirSync(project);
    write('package.json', '{ "private": true }');
    await run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', await address());
    t.true(existsSync(join(project, 'node_modules/flintframe/LICENSE')));
  });

  test.serial(`from ${source}, the README's pipeline runs through import and require`, async t => {
    write('readme.mjs', transformSync(README, { loader: 'ts' }).code);
    write('readme.cjs', transformSync(README, { loader: 'ts', format: 'cjs' }).code);
    const printed = await node('readme.mjs');
    t.regex(printed, /^\+-+\+.*\|\n.*\+\n/s);
    t.is(await node('readme.cjs'), printed);
  });

  test.serial(`from ${source}, it reads and writes each format, and bundles for a browser`, async t => {
    cpSync(join(ROOT, 'test/package/files.cjs'), join(project, 'files.cjs'));
    await node('files.cjs');
    t.deepEqual(buildSync({ entryPoints: [join(project, 'readme.mjs')], bundle: true, write: false }).warnings, []);
  });

  test.serial(`from ${source}, its types work in a module, in CommonJS and for a bundler`, async t => {
    for (const name of ['consumer.mts', 'consumer.cts'])
      cpSync(join(ROOT, 'test/package/consumer.ts'), join(project, name));
    write('readme.mts', README);
    const options = ['--strict', '--declaration', '--target', 'es2022', '--outDir', 'out'];
    for (const compiler of COMPILERS) {
      const tsc = join(ROOT, 'node_modules', compiler, 'bin/tsc');
      await node(tsc, ...options, '--module', 'preserve', 'consumer.mts');
      await node(tsc, ...options, '--module', 'nodenext', 'consumer.mts', 'consumer.cts', 'readme.mts');
      t.deepEqual([await node('out/consumer.mjs'), await node('out/consumer.cjs')], ['', '']);
    }
  });

  test.serial(`from ${source}, the flintframe command runs a query`, async t => {
    write('sales.csv', 'shop,qty\nnorth,2\nnorth,3\n');
    const args = ['sales.csv', '--format', 'csv', '-e', 'SELECT shop, sum(qty) AS qty FROM sales GROUP BY shop'];
    t.is(await run(project, 'npx', '--no', '--', 'flintframe', ...args), 'shop,qty\nnorth,5\n');
  });
}
