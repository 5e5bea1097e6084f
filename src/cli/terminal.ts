import { once } from 'node:events';
import type { Warning } from '../errors/warnings.js';

/** Quick work shows no progress. */
const QUIET_MILLIS = 400;
const REDRAW_MILLIS = 100;
const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';

/** Text from a file must not be able to steer the terminal. */
export const harmless = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');

let isProgressShown = false;

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write(CLEAR_LINE);
  isProgressShown = false;
}

/** A share as a bar. It stops short of full, since sorting or writing may follow the last row that is read. */
function barOf(share: number): string {
  const percent = Math.min(Math.floor(share * 100), 99);
  return `[${'#'.repeat((percent * BAR_WIDTH) / 100).padEnd(BAR_WIDTH, '-')}] ${percent}%, `;
}

/** Gives the function that shows how far some work has come, on one line, if there is a terminal to show it on. */
export function progressOf(
  label: string,
  totalRows = 0,
): (progress: { rowsRead: number; bytesRead?: number; totalBytes?: number }) => void {
  let due = performance.now() + QUIET_MILLIS;
  return ({ rowsRead, bytesRead = 0, totalBytes }) => {
    if (!process.stderr.isTTY || performance.now() < due) return;
    due = performance.now() + REDRAW_MILLIS;
    const share = totalBytes ? barOf(bytesRead / totalBytes) : totalRows > 0 ? barOf(rowsRead / totalRows) : '';
    const text = harmless(`${label}: ${share}${rowsRead.toLocaleString('en-US')} rows read`);
    process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
    isProgressShown = true;
  };
}

/** Waits while the reader of a pipe is behind. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (process.stdout.isTTY) clearProgress();
  if (!process.stdout.write(data)) await once(process.stdout, 'drain');
}

/** Prints an error as one paragraph, with no stack. */
export function complain(error: unknown): void {
  clearProgress();
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(`flintframe: ${harmless(message).replace(/\n\s*\n/g, '\n')}\n`);
}

export const printWarning = ({ message }: Warning): void => complain(`warning: ${message}`);
