// A bundler makes a chunk for each set of dynamic imports that share code. That would cut the code which every page
// loads into some twenty files, which compress worse and must list what they give each other. So each module that is
// loaded on demand is made to depend on the session, which is always loaded before it, and the core stays one file.
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';

const CORE = 'dist/api/session/spark-session.js';
const LAYERS = 'types values columns plan sql builtins analyzer optimizer physical execution commands'.split(' ');

export function keepCoreInOneChunk() {
  const modules = readdirSync('dist', { recursive: true })
    .filter(name => name.endsWith('.js') && !name.startsWith(`node${sep}`))
    .map(name => join('dist', name));
  const loadedOnDemand = modules.flatMap(file =>
    [...readFileSync(file, 'utf8').matchAll(/\bimport\('(\.[^']+)'\)/g)].map(([, path]) => join(dirname(file), path)),
  );
  // Node loads some of these with the core, where that would be a cycle. So there the name stands for a leaf.
  for (const file of new Set(loadedOnDemand)) appendFileSync(file, "export {} from '#core';\n");
}

/** Has a bundler lay the core out folder by folder. Like code then lies within the reach of gzip, which saves 2 KB. */
export function keepFoldersTogether() {
  const modules = new Set([join(CORE)]);
  for (const file of modules) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/^(?:import|export) .* from '(\.[^']+)';$/gm)) {
      modules.add(join(dirname(file), path));
    }
  }
  const paths = [...modules].map(file => relative('dist', file).replaceAll(sep, posix.sep)).sort();
  const lines = LAYERS.flatMap(layer => paths.filter(path => path.startsWith(layer))).map(
    path => `export {} from './${path}';\n`,
  );
  writeFileSync('dist/index.js', lines.join('') + readFileSync('dist/index.js', 'utf8'));
}

/** Marks the calls that make `functions` as free of effects, so that a bundler drops those that a program does not use. */
export function letUnusedFunctionsGo() {
  for (const name of readdirSync('dist/api/functions').filter(each => each.endsWith('.js'))) {
    const file = join('dist/api/functions', name);
    writeFileSync(file, readFileSync(file, 'utf8').replace(/^(export const \w+ = )(\w+\()/gm, '$1/* @__PURE__ */ $2'));
  }
}
