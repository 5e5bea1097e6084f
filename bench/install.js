// Installs the peers. On Node 20, npm skips the binary of nodejs-polars unless it is asked for by name.
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const { dependencies } = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'));
const abi = { linux: '-gnu', win32: '-msvc' }[process.platform] ?? '';
const binary = `nodejs-polars-${process.platform}-${process.arch}${abi}@${dependencies['nodejs-polars']}`;
execSync(`npm install --no-save --loglevel=error ${binary}`, {
  cwd: new URL('.', import.meta.url),
  stdio: ['ignore', 2, 2],
});
