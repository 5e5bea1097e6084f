import { readdir, stat, utimes, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { draftPath, hiddenName, remove, removeDeadDrafts } from './leftovers.js';

const EXTENSION = '.lock';
/** Whether a process of another machine has ended shows only in that it no longer touches its lock. */
const STALE_MILLIS = 30_000;
const TOUCH_MILLIS = 2000;

async function hasRival(path: string, own: string): Promise<boolean> {
  const [folder, prefix] = [dirname(path), hiddenName(path)];
  const rivals = (await readdir(folder)).filter(
    name => name.startsWith(prefix) && name.endsWith(EXTENSION) && name !== basename(own),
  );
  // Both times are the disk's, since the clocks of two machines may differ.
  const now = rivals.length > 0 ? (await stat(own)).mtimeMs : 0;
  for (const name of rivals) {
    const touched = (await stat(join(folder, name)).catch(() => undefined))?.mtimeMs;
    if (touched === undefined) continue;
    if (now - touched < STALE_MILLIS) return true;
    await remove(join(folder, name));
  }
  return false;
}

/**
 * Does some work while no other writer of the path does. Each writer sets down a file of its own and then looks for
 * others, so of two at least one sees the other and steps back. With one shared name, two writers that both found a
 * dead one's lock could each remove the other's.
 */
export async function whileLocked<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const own = draftPath(path, EXTENSION);
  const touch = setInterval(() => utimes(own, new Date(), new Date()).catch(() => {}), TOUCH_MILLIS);
  try {
    for (let tries = 1; ; tries++) {
      await writeFile(own, '');
      if (!(await hasRival(path, own))) return await work();
      await remove(own);
      await removeDeadDrafts(path);
      await setTimeout(Math.random() * Math.min(tries * 5, 200));
    }
  } finally {
    clearInterval(touch);
    await remove(own);
  }
}
