import h64 from 'xxhashjs/lib/xxhash64.js';
import { AnalysisError, notImplemented, SparkError } from '../../errors/index.js';
import type { ChartSpec } from './request.js';

async function libraries(): Promise<[typeof import('vega'), typeof import('vega-lite')]> {
  try {
    // A bundler lets an import be missing only where it is awaited inside a try.
    return [await import('vega'), await import('vega-lite')];
  } catch (cause) {
    throw new SparkError(
      'PACKAGE_NOT_INSTALLED',
      'Drawing a chart needs two more packages. Run: npm install vega vega-lite',
      { cause },
    );
  }
}

export async function svgOf(spec: ChartSpec): Promise<string> {
  const [vega, lite] = await libraries();
  // Vega marks the rows that it is given.
  const view = new vega.View(vega.parse(lite.compile(structuredClone(spec) as never).spec), { renderer: 'none' });
  const svg = await view.toSVG().finally(() => view.finalize());
  // Vega numbers its gradients and clips afresh in each process, so two charts on one page would share them.
  const own = h64(new TextEncoder().encode(JSON.stringify(spec)).buffer, '0').toString(16);
  return svg
    .replace(/<[^>]*>/g, tag => tag.replace(/(id="|url\(#)(?=gradient_|clip)/g, `$1chart-${own}-`))
    .replace(/[^\P{Cc}\t\n\r]/gu, '\ufffd');
}

export async function save(path: string | URL, draw: () => Promise<string>): Promise<void> {
  const extension = /\.(svg|html?)$/i.exec(`${path}`)?.[1].toLowerCase();
  if (!extension)
    throw new AnalysisError('INVALID_PATH', `A chart is saved as .svg or .html, and '${path}' is neither.`);
  const files = globalThis.process?.getBuiltinModule?.('node:fs');
  if (!files) throw notImplemented('paths where there is no file system. Call toSVG()');
  const svg = await draw();
  const page = `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<title>Chart</title>\n${svg}\n</html>\n`;
  await files.promises.writeFile(path, extension === 'svg' ? svg : page).catch((cause: Error) => {
    throw new SparkError('INVALID_PATH', `The chart cannot be written to '${path}': ${cause.message}`, { cause });
  });
}
