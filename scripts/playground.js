// Bundles examples/playground, and serves it to this machine alone: node scripts/playground.js [port]
import { fileURLToPath } from 'node:url';
import { context } from 'esbuild';

/** Starts the server, and gives its address and the way to stop it. With no port, it takes a free one. */
export async function servePlayground(port) {
  const folder = fileURLToPath(new URL('../examples/playground', import.meta.url));
  const bundler = await context({
    entryPoints: [`${folder}/main.ts`],
    outdir: folder,
    bundle: true,
    splitting: true,
    format: 'esm',
    write: false,
  });
  const server = await bundler.serve({ host: '127.0.0.1', port, servedir: folder });
  return { url: `http://127.0.0.1:${server.port}/`, stop: () => bundler.dispose() };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { url } = await servePlayground(process.argv[2] && Number(process.argv[2]));
  console.log(`The playground is at ${url}. Press Ctrl+C to stop it.`);
}
