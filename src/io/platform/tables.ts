import { readdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { SparkError } from '../../errors/index.js';
import { DELTA_LOG, type Input } from '../source/input.js';
import { fileInput, localPath, statOrNothing } from './files.js';

// What a table format needs of the file system.

export async function isDeltaTable(path: string): Promise<boolean> {
  return (await statOrNothing(join(localPath(path), DELTA_LOG)).catch(() => undefined))?.isDirectory() ?? false;
}

/** The folder of the Delta table that a path is, or lies in. */
export async function deltaTableAround(path: string): Promise<string | undefined> {
  for (let folder = resolve(path); ; folder = dirname(folder)) {
    if (await isDeltaTable(folder)) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}

/** A Delta table that replacing the folder would delete. */
export async function deltaTableInside(folder: string): Promise<string | undefined> {
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    if (!entry.isDirectory()) continue;
    const found = entry.name === DELTA_LOG ? folder : await deltaTableInside(join(folder, entry.name));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The names in a folder of a table, in order. There are none if it is not there. */
export async function namesInFolder(table: string, folder: string): Promise<string[]> {
  const path = join(localPath(table), folder);
  return (await statOrNothing(path))?.isDirectory() ? (await readdir(path)).sort() : [];
}

/** The file that a table names by a URL, which is mostly relative to the table or to a folder in it. */
export async function fileIn(table: string, url: string, folder = ''): Promise<Input> {
  const isAbsolute = /^[a-z][a-z\d+.-]*:\//i.test(url);
  const path = isAbsolute
    ? localPath(url)
    : url.startsWith('/')
      ? decodeURIComponent(url)
      : join(localPath(table), folder, decodeURIComponent(url));
  const stats = await statOrNothing(path);
  if (stats?.isFile()) return fileInput(path, stats, []);
  throw new SparkError(
    'FAILED_READ_FILE.FILE_NOT_EXIST',
    `${path} belongs to this version of the table ${table}, and is not there. VACUUM removes the files of old versions.`,
  );
}
