import { closeSync, createReadStream, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { AnalysisError, notImplemented } from '../../errors/index.js';
import { fileChanged, fileMissing } from '../errors.js';
import { allBytes, type Input } from '../source/input.js';
import type { LocalFile } from '../source/stored.js';

/** A path on this machine, from a path or a `file:` URL. */
export function localPath(path: string): string {
  if (path.startsWith('file:')) return fileURLToPath(path);
  if (path === '' || path.includes('\0'))
    throw new AnalysisError('INVALID_PATH', 'A path cannot be empty or hold a null character.');
  if (!/^[a-z][a-z\d+.-]+:\/\//i.test(path)) return path;
  throw notImplemented(
    `paths such as ${path.split(':')[0]}://. Only local paths are written, and only those and http(s) URLs are read`,
  );
}

export async function statOrNothing(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

const MAX_READ = 2 ** 30;

const isSame = ({ ino, size, mtimeMs }: Stats, file: LocalFile): boolean =>
  ino === file.ino && size === file.size && mtimeMs === file.mtimeMs;

const renamed = (error: unknown, { name }: LocalFile): unknown =>
  /^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '') ? fileMissing(name) : error;

/** Throws unless the file is as it was when it was listed. */
export function checkFile(file: LocalFile): void {
  try {
    if (!isSame(statSync(file.path), file)) throw fileChanged(file.name);
  } catch (error) {
    throw renamed(error, file);
  }
}

/** Fills `bytes` from a place in the file. The file is checked afterwards, so that a change during the read shows. */
export function readFileNow(file: LocalFile, start: number, bytes: Uint8Array): void {
  let handle: number | undefined;
  try {
    handle = openSync(file.path, 'r');
    let at = 0;
    for (let count = 1; at < bytes.length && count > 0; at += count)
      count = readSync(handle, bytes, at, Math.min(bytes.length - at, MAX_READ), start + at);
    if (at < bytes.length || !isSame(fstatSync(handle), file)) throw fileChanged(file.name);
  } catch (error) {
    throw renamed(error, file);
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

/** A file that only grows meanwhile, as a log does, is read as far as it went when it was listed. */
async function readFile(file: LocalFile, start: number, bytes: Uint8Array): Promise<Uint8Array> {
  const handle = await open(file.path).catch(error => Promise.reject(renamed(error, file)));
  try {
    let at = 0;
    for (let count = 1; at < bytes.length && count > 0; at += count)
      count = (await handle.read(bytes, at, Math.min(bytes.length - at, MAX_READ), start + at)).bytesRead;
    const now = await handle.stat();
    if (at === bytes.length && (isSame(now, file) || (now.ino === file.ino && now.size > file.size))) return bytes;
    throw fileChanged(file.name);
  } finally {
    await handle.close();
  }
}

export async function fileInput(name: string, stats: Stats, folders: readonly string[]): Promise<Input> {
  const { ino, size, mtimeMs } = stats;
  const path = resolve(name);
  const known = { name, folders, uri: pathToFileURL(path).href, modified: Math.floor(mtimeMs) };
  if (!stats.isFile()) {
    // A pipe can be read only once, and has no size.
    const piped = await allBytes(createReadStream(path));
    return { ...known, size: piped.length, read: async (start, end) => new Uint8Array(piped.subarray(start, end)) };
  }
  const place: LocalFile = { kind: 'file', name, size, path, ino, mtimeMs };
  const read: Input['read'] = (start, end, room) =>
    readFile(place, start, room ?? new Uint8Array(Math.max(Math.min(end, size) - start, 0)));
  return { ...known, size, place, read };
}
