import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { transformSync } from 'esbuild';
import { checkProject, ROOT, withProject } from '../support/compile.js';
import { codeBlocksOf } from '../support/markdown.js';

/** test/connect compiles this page, and test/spark runs it on a cluster. */
const NEEDS_A_CLUSTER = 'docs/clusters.md';
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map(name => `docs/${name}`)];

/** A block that starts with a comment naming a file of the project is an excerpt from it. Any other is a program. */
const EXCERPT = /^\/\/ ((?:src|test|examples)\/\S+)\n/;

const squeezed = text => text.replace(/\s+/g, '');

for (const page of PAGES.filter(name => name.endsWith('.md') && name !== NEEDS_A_CLUSTER)) {
  const blocks = codeBlocksOf(page);
  const programs = blocks.filter(block => !EXCERPT.test(block));

  for (const [index, block] of blocks.filter(each => EXCERPT.test(each)).entries()) {
    test(`excerpt ${index + 1} in ${page} is what its file says`, t => {
      const [heading, file] = EXCERPT.exec(block);
      t.true(squeezed(readFileSync(join(ROOT, file), 'utf8')).includes(squeezed(block.slice(heading.length))), file);
    });
  }

  if (programs.length === 0) continue;

  // Each program is a module of its own. They run in order, in one process and in an empty folder.
  test.serial(`the code in ${page} compiles and runs`, async t => {
    const main = programs.map((_, i) => `await import('./${i}.js');`).join('\n');
    await withProject(
      main,
      async folder => {
        for (const [name, source] of [...programs.entries(), ['main', main]]) {
          writeFileSync(join(folder, `${name}.ts`), source);
          writeFileSync(join(folder, `${name}.js`), transformSync(source, { loader: 'ts' }).code);
        }
        t.deepEqual((await checkProject('typescript', folder)).errors, []);
        await promisify(execFile)(process.execPath, ['main.js'], { cwd: folder });
      },
      { types: ['node'] },
    );
  });
}
