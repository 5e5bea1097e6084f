import { basename } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from './compile.js';

/**
 * Bundles a module for a browser as a user would: by the package's name, with no plugin, alias or polyfill. It gives
 * each file's name, bytes and sources, and whether it loads with the page. The entry is `stdin.js`.
 */
export async function bundleForBrowser(contents) {
  const { outputFiles, metafile, warnings } = await build({
    stdin: { contents, loader: 'ts', resolveDir: ROOT },
    absWorkingDir: ROOT,
    outdir: 'out',
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const eager = new Set(['out/stdin.js']);
  for (const name of eager) {
    for (const { path, kind } of metafile.outputs[name].imports) if (kind === 'import-statement') eager.add(path);
  }
  const files = outputFiles.map(({ path, contents: bytes }) => {
    const name = basename(path);
    const { inputs, imports } = metafile.outputs[`out/${name}`];
    return {
      name,
      bytes,
      isEager: eager.has(`out/${name}`),
      sources: Object.keys(inputs).filter(source => inputs[source].bytesInOutput > 0),
      externals: imports.filter(({ external }) => external).map(each => each.path),
    };
  });
  return { files, warnings };
}
