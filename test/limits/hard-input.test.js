import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import test from 'ava';
import { CASES } from './hard-input.js';

const script = fileURLToPath(new URL('hard-input.js', import.meta.url));

for (const [title, [, expected]] of Object.entries(CASES)) {
  test.serial(`${title}, under a 1 GB heap`, async t => {
    const { stdout } = await promisify(execFile)(process.execPath, ['--max-old-space-size=1024', script, title]);
    t.is(JSON.parse(stdout), expected);
  });
}
