import { createHash, randomBytes } from 'node:crypto';
import { readdir, readFile, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';

// The hidden files that a write makes on its way, and that a killed one leaves behind.

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 12);

/** A long name leaves no room for more, and a short one would not tell two paths apart. */
export const hiddenName = (path: string): string => `.${basename(path).slice(0, 32)}.${digest(basename(path))}`;

const draftPrefix = (path: string): string => `${hiddenName(path)}.${digest(hostname())}.`;

/** Where output is built. It lies beside its path, since only there is a rename one step. */
export const draftPath = (path: string, extension = '.tmp'): string =>
  join(dirname(path), `${draftPrefix(path)}${process.pid}.${randomBytes(6).toString('hex')}${extension}`);

/** Where the old folder is for the moment between the two renames that replace it. */
export const asidePath = (path: string): string => join(dirname(path), `${hiddenName(path)}.old`);

const UNFINISHED = '_unfinished-';

/** While this is in a folder, the parts of that write are not yet data. */
export const unfinishedPath = (folder: string, id: string): string => join(folder, UNFINISHED + id);

const REPLACED = '_replaced-';

/** While this is in a folder, the files that it lists are no longer data. */
export const replacedPath = (folder: string, id: string): string => join(folder, REPLACED + id);

/** The lists that writes have left in a folder, each with the paths of the files that it names. */
export async function replacedFiles(folder: string): Promise<{ list: string; files: string[] }[]> {
  const lists = (await readdir(folder)).filter(name => name.startsWith(REPLACED)).map(name => join(folder, name));
  const filesIn = async (list: string): Promise<string[]> =>
    (await readFile(list, 'utf8'))
      .split('\0')
      .filter(name => name !== '' && !name.split(/[\\/]/).includes('..'))
      .map(name => join(folder, name));
  return Promise.all(lists.map(async list => ({ list, files: await filesIn(list) })));
}

/** Tells the files under a folder that are not yet, or no longer, its data. */
export async function leftoverTest(folder: string): Promise<(path: string) => boolean> {
  const ids = (await readdir(folder))
    .filter(name => name.startsWith(UNFINISHED))
    .map(name => name.slice(UNFINISHED.length));
  const replaced = new Set((await replacedFiles(folder)).flatMap(({ files }) => files));
  return path => replaced.has(path) || ids.some(id => basename(path).includes(id));
}

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

export const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true });

/** Removes the drafts and the locks of a path that were left by processes of this machine that have ended. */
export async function removeDeadDrafts(path: string): Promise<void> {
  const prefix = draftPrefix(path);
  for (const name of await readdir(dirname(path))) {
    const isDead = name.startsWith(prefix) && hasEnded(Number.parseInt(name.slice(prefix.length), 10));
    if (isDead) await remove(join(dirname(path), name));
  }
}
