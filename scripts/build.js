// Compiles the source to modules in dist, bundles those for Node in dist/node, and compiles the examples.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { keepCoreInOneChunk, keepFoldersTogether, letUnusedFunctionsGo } from './chunks.js';
import { bundleForCommonJs } from './commonjs.js';
import { assembleKernels } from './kernels.js';
import { moveSummaries } from './summaries.js';

function compile(project) {
  const args = ['node_modules/typescript/bin/tsc', '-p', project];
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** Node takes three times as long to start on hundreds of modules. Bundlers get the modules, which shake better. */
function bundleForNode() {
  const { exports, imports, bin = {} } = JSON.parse(readFileSync('package.json', 'utf8'));
  const bundles = [
    ...Object.values(exports).flatMap(entry => entry.node?.default.default ?? []),
    ...Object.values(bin),
    imports['#flintframe-worker'],
  ];
  buildSync({
    entryPoints: bundles.map(path => path.replace('dist/node/', 'dist/')),
    outbase: 'dist',
    outdir: 'dist/node',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
}

for (const folder of ['dist', 'build/examples']) rmSync(folder, { recursive: true, force: true });
compile('.');
await assembleKernels();
bundleForNode();
await moveSummaries();
keepCoreInOneChunk();
await bundleForCommonJs();
keepFoldersTogether();
letUnusedFunctionsGo();
compile('examples');
