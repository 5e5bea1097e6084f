import { createReadStream, type Stats } from 'node:fs';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { dirname, join, parse, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { AnalysisError, notImplemented, SparkError } from '../../errors/index.js';
import { nearestNames } from '../../errors/suggest.js';
import type { FormatOptions } from '../../values/record/options.js';
import { allBytes, type Input } from '../source/input.js';
import { isGlob, nameMatcher, withoutBraces } from './glob.js';
import { asidePath, unfinishedWrites } from './leftovers.js';

/** A path on this machine, from a path or a `file:` URL. */
export function localPath(path: string): string {
  if (path.startsWith('file:')) return fileURLToPath(path);
  if (path === '' || path.includes('\0'))
    throw new AnalysisError('INVALID_PATH', 'A path cannot be empty or hold a null character.');
  if (!/^[a-z][a-z\d+.-]+:\/\//i.test(path)) return path;
  throw notImplemented(`paths such as ${path.split(':')[0]}://. Fetch the data, and pass its bytes or its stream`);
}

export async function statOrNothing(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** As in Spark, files such as `_SUCCESS` and `.part.crc` are not data. */
export const isHidden = (name: string): boolean =>
  name.startsWith('.') || (name.startsWith('_') && !name.includes('='));

const isPartition = (name: string): boolean => name.indexOf('=') > 0;

async function namesIn(folder: string): Promise<string[]> {
  const names = (await statOrNothing(folder || '.'))?.isDirectory() ? await readdir(folder || '.') : [];
  return names.filter(name => !isHidden(name)).sort();
}

async function fileInput(path: string, stats: Stats, folders: string[]): Promise<Input> {
  // A pipe can be read only once, and has no size.
  const piped = stats.isFile() ? undefined : await allBytes(createReadStream(path));
  async function read(start: number, end: number): Promise<Uint8Array> {
    if (piped) return new Uint8Array(piped.subarray(start, end));
    const file = await open(path);
    try {
      const bytes = new Uint8Array(Math.max(Math.min(end, stats.size) - start, 0));
      let isSame = (await file.stat()).ino === stats.ino;
      for (let at = 0; isSame && at < bytes.length; ) {
        const { bytesRead } = await file.read(bytes, at, Math.min(bytes.length - at, 2 ** 30), start + at);
        isSame = bytesRead > 0;
        at += bytesRead;
      }
      if (isSame) return bytes;
      throw new SparkError('FAILED_READ_FILE.NO_HINT', `${path} changed while it was being read. Read it again.`);
    } finally {
      await file.close();
    }
  }
  return { name: path, size: piped?.length ?? stats.size, folders, read };
}

/** The files in a folder, and in the folders inside it whose names pass. A link back to a folder above is left out. */
async function* filesUnder(
  folder: string,
  enters: (name: string) => boolean,
  above: string[] = [],
): AsyncGenerator<string> {
  const real = await realpath(folder || '.');
  if (above.includes(real)) return;
  for (const name of await namesIn(folder)) {
    const path = join(folder, name);
    const stats = await statOrNothing(path);
    if (stats?.isFile()) yield path;
    else if (stats?.isDirectory() && enters(name)) yield* filesUnder(path, enters, [...above, real]);
  }
}

async function* matchesOf(folder: string, [step, ...rest]: readonly string[]): AsyncGenerator<string> {
  if (step === undefined) {
    if (await statOrNothing(folder)) yield folder;
  } else if (step === '**') {
    if (!(await statOrNothing(folder || '.'))?.isDirectory()) return;
    const matchers = rest.map(nameMatcher).reverse();
    for await (const file of filesUnder(folder, () => true)) {
      const names = relative(folder, file).split(sep).reverse();
      if (matchers.every((matches, index) => index < names.length && matches(names[index]))) yield file;
    }
  } else {
    const names = isGlob(step) ? (await namesIn(folder)).filter(nameMatcher(step)) : [step];
    for (const name of names) yield* matchesOf(join(folder, name), rest);
  }
}

async function expand(path: string): Promise<string[]> {
  if (await statOrNothing(path)) return [path];
  if (await statOrNothing(asidePath(path))) return [asidePath(path)];
  const found = new Set<string>();
  for (const glob of isGlob(path) ? withoutBraces(path) : []) {
    const { root } = parse(glob);
    const steps = glob
      .slice(root.length)
      .split(sep === '/' ? '/' : /[\\/]/)
      .filter(Boolean);
    for await (const match of matchesOf(root, steps)) found.add(match);
  }
  if (found.size > 0) return [...found];
  const [nearest] = nearestNames(parse(path).base, await namesIn(dirname(path)).catch(() => []), 1);
  const hint = nearest ? ` The nearest name there is ${nearest}.` : '';
  throw new AnalysisError('PATH_NOT_FOUND', `Nothing is found at ${path}.${hint}`);
}

/** The files that a path stands for: itself, those in its folder and partition folders, or those that its glob matches. */
export async function findFiles(given: string, options: FormatOptions): Promise<Input[]> {
  const isRecursive = options.flag('recursiveFileLookup');
  const passes = nameMatcher(options.get('pathGlobFilter') ?? '*');
  const basePath = options.get('basePath');
  const inputs: Input[] = [];
  for (const root of await expand(localPath(given))) {
    const isFolder = (await stat(root)).isDirectory();
    const base = basePath === undefined ? (isFolder ? root : dirname(root)) : localPath(basePath);
    const unfinished = isFolder ? await unfinishedWrites(root) : [];
    for await (const file of isFolder ? filesUnder(root, name => isRecursive || isPartition(name)) : [root]) {
      const folders = isRecursive ? [] : relative(base, dirname(file)).split(sep).filter(isPartition);
      const name = parse(file).base;
      if (passes(name) && !unfinished.some(id => name.includes(id)))
        inputs.push(await fileInput(file, await stat(file), folders));
    }
  }
  return inputs;
}
