// A bundler makes a chunk for each set of dynamic imports that share code. That would cut the code which every page
// loads into some twenty files, which compress worse and must list what they give each other. So each module that is
// loaded on demand is made to depend on the session, which is always loaded before it, and the core stays one file.
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';

const CORE = 'dist/api/session/spark-session.js';

export function keepCoreInOneChunk() {
  const modules = readdirSync('dist', { recursive: true })
    .filter(name => name.endsWith('.js') && !name.startsWith(`node${sep}`))
    .map(name => join('dist', name));
  const loadedOnDemand = modules.flatMap(file =>
    [...readFileSync(file, 'utf8').matchAll(/\bimport\('(\.[^']+)'\)/g)].map(([, path]) => join(dirname(file), path)),
  );
  for (const file of new Set(loadedOnDemand)) {
    const path = relative(dirname(file), CORE).replaceAll(sep, posix.sep);
    appendFileSync(file, `export {} from './${path}';\n`);
  }
}
