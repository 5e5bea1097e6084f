import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { copyFile, link, mkdir, readdir, readlink, rmdir, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { asidePath, remove, replacedFiles, replacedPath, unfinishedPath } from './leftovers.js';

// The ways in which a finished draft becomes a folder's content. Each step that shows output is synchronous, so that
// nothing else in the process can come between them.

/** Whether the folder that these names lead to is to go. */
export type IsReplaced = (folders: readonly string[]) => boolean;

/** Gives a draft the old files that stay, as further names for the same bytes where the disk allows. */
export async function carryOver(from: string, to: string, isReplaced: IsReplaced, above: string[] = []): Promise<void> {
  if (isReplaced(above)) return;
  await mkdir(to, { recursive: true });
  for (const entry of await readdir(from, { withFileTypes: true })) {
    const [old, kept, names] = [join(from, entry.name), join(to, entry.name), [...above, entry.name]];
    if (entry.isDirectory()) await carryOver(old, kept, isReplaced, names);
    else if (existsSync(kept) || isReplaced(names)) continue;
    else if (entry.isSymbolicLink()) await symlink(await readlink(old), kept);
    else await link(old, kept).catch(() => copyFile(old, kept));
  }
}

/** The old folder ends up under the draft's name. After a kill between the renames, it is found where it was set aside. */
export function swap(draft: string, path: string): void {
  const aside = asidePath(path);
  rmSync(aside, { recursive: true, force: true });
  renameSync(path, aside);
  try {
    renameSync(draft, path);
  } catch (error) {
    renameSync(aside, path);
    throw error;
  }
  renameSync(aside, draft);
}

/** The files in the replaced folders, by their paths from the top. */
export async function filesToGo(
  top: string,
  isReplaced: IsReplaced,
  above: string[] = [],
  goes = false,
): Promise<string[]> {
  const found: string[][] = [];
  for (const entry of await readdir(join(top, ...above), { withFileTypes: true })) {
    const names = [...above, entry.name];
    // The drafts and locks of writers lie here too.
    if (above.length === 0 && /^(\..*\.(tmp|lock)|_SUCCESS)$/.test(entry.name)) continue;
    if (entry.isDirectory()) found.push(await filesToGo(top, isReplaced, names, goes || isReplaced(names)));
    else if (goes || isReplaced(names)) found.push([join(...names)]);
  }
  return found.flat();
}

/** Moves a draft's parts into a folder. One rename shows them all, and hides the files that they replace. */
export function addParts(
  draft: string,
  path: string,
  id: string,
  names: readonly string[],
  replaced: readonly string[],
): void {
  const marker = unfinishedPath(path, id);
  writeFileSync(marker, replaced.join('\0'));
  try {
    for (const name of names) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      renameSync(join(draft, name), join(path, name));
    }
  } catch (error) {
    for (const name of names) if (existsSync(join(path, name))) rmSync(join(path, name));
    rmSync(marker);
    throw error;
  }
  renameSync(marker, replaced.length > 0 ? replacedPath(path, id) : join(path, '_SUCCESS'));
  if (replaced.length > 0) writeFileSync(join(path, '_SUCCESS'), '');
}

/** Deletes the files that `addParts` has hidden, and the folders that they leave empty. */
export async function removeReplaced(path: string): Promise<void> {
  const isGone = (folder: string): Promise<boolean> =>
    rmdir(folder).then(
      () => true,
      () => false,
    );
  for (const { list, files } of await replacedFiles(path)) {
    for (const file of files) {
      await remove(file);
      for (let folder = dirname(file); folder !== path && (await isGone(folder)); ) folder = dirname(folder);
    }
    await remove(list);
  }
}
