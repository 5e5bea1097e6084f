// Writes dist/commonjs, for loaders that can neither require an ES module nor run import(), as Jest's by default.
// Node itself never reads it, so a program that both requires and imports the package still has one copy.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { build } from 'esbuild';

const FOLDER = 'dist/commonjs';

const manifestOf = folder => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The other dependencies are ES modules only, and go into the bundle. */
function isRequirable(name) {
  const { type, exports } = manifestOf(join('node_modules', name));
  return type !== 'module' || JSON.stringify(exports ?? '').includes('"require"');
}

/** Each of Node's own chunks keeps its address, by which it finds the files beside it. */
const keepAddresses = {
  name: 'keep-addresses',
  setup(plugin) {
    plugin.onLoad({ filter: /dist[\\/]node[\\/].*\.js$/ }, ({ path }) => {
      const address = `require('node:url').pathToFileURL(__dirname + '/' + ${JSON.stringify(relative(FOLDER, path))}).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', address) };
    });
  },
};

function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap(path => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...folders].sort().map(folder => {
    const { name, version, license } = manifestOf(folder);
    const files = readdirSync(folder).filter(file => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...files.map(file => readFileSync(join(folder, file), 'utf8'))].join(
      '\n\n',
    );
  });
}

/** One bundle holds every entry point, so that they share their classes. Each part runs when it is first asked for. */
export async function bundleForCommonJs() {
  const { exports, dependencies, peerDependencies = {} } = manifestOf('.');
  const entries = Object.values(exports).flatMap(({ node }) =>
    node ? [{ node: node.default.default, stubs: node.require }] : [],
  );
  const loaders = entries.map(({ node }) => `exports['${basename(node)}'] = () => require('${node}');`);
  const { metafile } = await build({
    stdin: { contents: loaders.join('\n'), resolveDir: '.' },
    outfile: join(FOLDER, 'all.cjs'),
    bundle: true,
    format: 'cjs',
    platform: 'node',
    supported: { 'dynamic-import': false },
    external: [...Object.keys(dependencies).filter(isRequirable), ...Object.keys(peerDependencies)],
    plugins: [keepAddresses],
    metafile: true,
  });
  for (const { node, stubs } of entries) {
    writeFileSync(stubs.default, `module.exports = require('./all.cjs')['${basename(node)}']();\n`);
    writeFileSync(stubs.types, `export * from '../${basename(node)}';\n`);
  }
  writeFileSync(join(FOLDER, 'LICENSES.txt'), licencesOf(Object.keys(metafile.inputs)).join('\n\n\n'));
}
