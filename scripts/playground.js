// Bundles examples/playground, and serves it to this machine alone: node scripts/playground.js [port]
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build, context } from 'esbuild';

/** Starts the server, and gives its address and the way to stop it. With no port, it takes a free one. */
export async function servePlayground(port) {
  const [folder, built] = ['../examples/playground', '../build/playground'].map(path =>
    fileURLToPath(new URL(path, import.meta.url)),
  );
  // It is built once, since the server would otherwise build it again for each chunk that the page asks for.
  rmSync(built, { recursive: true, force: true });
  await build({
    entryPoints: ['main.ts', 'index.html', 'style.css'].map(name => `${folder}/${name}`),
    loader: { '.html': 'copy' },
    outdir: built,
    bundle: true,
    splitting: true,
    format: 'esm',
  });
  const bundler = await context({});
  const server = await bundler.serve({ host: '127.0.0.1', port, servedir: built });
  return { url: `http://127.0.0.1:${server.port}/`, stop: () => bundler.dispose() };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { url } = await servePlayground(process.argv[2] && Number(process.argv[2]));
  console.log(`The playground is at ${url}. Press Ctrl+C to stop it.`);
}
