import type { Table } from '../../columns/table.js';
import { type AnyFrame, FRAME } from '../frame/frame.js';
import { htmlText, layoutOf, previewOf } from '../frame/show.js';
import type { Chart } from './chart.js';

/** A frame or a chart in the media types that a notebook can show. */
export async function mediaOf(shown: object): Promise<Record<string, unknown>> {
  if (FRAME in shown) {
    const [frame, layout] = [(shown as AnyFrame)[FRAME], layoutOf([20, 80])];
    const batches: Table[] = [];
    for await (const batch of frame.context.backend.streamAsync(previewOf(frame, layout).job('display'), {}))
      batches.push(batch);
    return { 'text/html': htmlText(frame, batches, layout) };
  }
  const chart = shown as Chart;
  const spec = await chart.toSpec();
  try {
    return { 'image/svg+xml': await chart.toSVG() };
  } catch (error) {
    if ((error as { errorClass?: string }).errorClass !== 'PACKAGE_NOT_INSTALLED') throw error;
    // JupyterLab and VS Code can draw this themselves.
    return { 'application/vnd.vegalite.v5+json': spec, 'text/plain': (error as Error).message };
  }
}

interface Display {
  raw(type: string, content: unknown): void;
}

/** tslab only prints a cell's value. So when it is the program that is running, printing also sends it the display. */
export function showInTslab(shown: object): void {
  const main = globalThis.process?.argv?.[1] ?? '';
  if (!/[\\/]tslab(\.js)?$/.test(main)) return;
  const { realpathSync } = process.getBuiltinModule('node:fs');
  const display: Display = process.getBuiltinModule('node:module').createRequire(realpathSync(main))('..').newDisplay();
  // The place is taken now, while the cell is running, and filled when the rows are ready.
  display.raw('text/plain', '...');
  mediaOf(shown).then(
    media => display.raw(...Object.entries(media)[0]),
    error => display.raw('text/plain', `${error}`),
  );
}
