import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { transformSync } from 'esbuild';
import { checkProject, ROOT, withProject } from '../support/compile.js';

for (const page of ['dataframes', 'windows', 'udfs', 'types']) {
  test.serial(`the code in docs/${page}.md compiles and runs`, async t => {
    const blocks = Array.from(
      readFileSync(join(ROOT, `docs/${page}.md`), 'utf8').matchAll(/```ts\n(.*?)```/gs),
      match => match[1],
    );
    await withProject(blocks.map((_, i) => `await import('./${i}.js');`).join('\n'), async folder => {
      for (const [i, block] of blocks.entries()) writeFileSync(join(folder, `${i}.ts`), block);
      t.deepEqual((await checkProject('typescript', folder)).errors, []);
      for (const name of ['main', ...blocks.keys()]) {
        writeFileSync(
          join(folder, `${name}.js`),
          transformSync(readFileSync(join(folder, `${name}.ts`)), { loader: 'ts' }).code,
        );
      }
      execFileSync(process.execPath, ['main.js'], { cwd: folder });
    });
  });
}
