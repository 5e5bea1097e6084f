import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const HISTORY_SIZE = 1000;

const historyPath = (): string => process.env.FLINTFRAME_HISTORY ?? join(homedir(), '.flintframe_history');

/** The lines of earlier sessions, the newest first. The shell works without them if the file cannot be used. */
export function readHistory(): string[] {
  try {
    const all = readFileSync(historyPath(), 'utf8').split('\n').filter(Boolean);
    const lines = all.slice(-HISTORY_SIZE);
    if (all.length > HISTORY_SIZE * 2) writeFileSync(historyPath(), `${lines.join('\n')}\n`);
    return lines.reverse();
  } catch {
    return [];
  }
}

/** Queries may hold private values, so only the owner can read the file. */
export function addToHistory(line: string): void {
  try {
    appendFileSync(historyPath(), `${line}\n`, { mode: 0o600 });
  } catch {
    // See readHistory.
  }
}
