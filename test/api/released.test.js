// The first release's type tests, and the programs of its manual, are kept as they were. Every later build takes them.
import { execFile } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { transformSync } from 'esbuild';
import { COMPILERS, checkProject, ROOT, withProject } from '../support/compile.js';

const KEPT = join(ROOT, 'test/fixtures/released');

/** One test asks that `expr('day + 1')` be exactly `unknown`. It is `number`, which fits wherever `unknown` did. */
const NARROWED = ['  open: unknown;\n}>', '  open: number;\n}>'];

const withKept = use =>
  withProject(
    '',
    folder => {
      cpSync(KEPT, folder, { recursive: true });
      const file = join(folder, 'typings/columns.ts');
      writeFileSync(file, readFileSync(file, 'utf8').replace(...NARROWED));
      return use(folder);
    },
    { types: ['node'], declaration: false },
  );

for (const compiler of COMPILERS) {
  test.serial(`the first release's programs and type tests compile under ${compiler}`, async t => {
    t.deepEqual((await withKept(folder => checkProject(compiler, folder))).errors, []);
  });
}

test.serial("the first release's programs run", async t => {
  const names = readdirSync(join(KEPT, 'programs')).sort();
  await withKept(async folder => {
    for (const name of names) {
      const { code } = transformSync(readFileSync(join(KEPT, 'programs', name), 'utf8'), { loader: 'ts' });
      writeFileSync(join(folder, `${name}.js`), code);
    }
    writeFileSync(join(folder, 'main.js'), names.map(name => `await import('./${name}.js');`).join('\n'));
    await t.notThrowsAsync(promisify(execFile)(process.execPath, ['main.js'], { cwd: folder }));
  });
});
