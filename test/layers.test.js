import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import test from 'ava';

const LAYERS = [
  'errors',
  'types',
  'values',
  'columns',
  'plan',
  'interpreter',
  'syntax',
  'sql',
  'builtins',
  'analyzer',
  'optimizer',
  'physical',
  'execution',
  'io',
  'commands',
  'connect',
  'api',
  'cli',
];

/** The entry files at the top of `src` lie between the API and the shell. */
function rankOf(path) {
  if (!path.includes(sep)) return LAYERS.indexOf('api') + 0.5;
  return LAYERS.indexOf(path.split(sep)[0]);
}

test('each folder of src imports only from those before it', t => {
  const files = readdirSync('src', { recursive: true }).filter(path => path.endsWith('.ts'));
  t.deepEqual(
    files.filter(path => rankOf(path) < 0),
    [],
  );
  const backwards = files.flatMap(path => {
    const imports = [...readFileSync(join('src', path), 'utf8').matchAll(/(?:from |import\()'(\.[^']*)'/g)];
    const targets = imports.map(([, target]) => join(dirname(path), target));
    return targets.filter(target => rankOf(target) > rankOf(path)).map(target => `${path} imports ${target}`);
  });
  t.deepEqual(backwards, []);
});
