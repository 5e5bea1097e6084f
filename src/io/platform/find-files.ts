import { readdir, realpath, stat } from 'node:fs/promises';
import { dirname, join, parse, relative, sep } from 'node:path';
import { AnalysisError } from '../../errors/index.js';
import { nearestNames } from '../../errors/suggest.js';
import type { FormatOptions } from '../../values/record/options.js';
import { DELTA_LOG, type Input } from '../source/input.js';
import { timeIn } from '../time-option.js';
import { fileInput, localPath, statOrNothing } from './files.js';
import { isGlob, nameMatcher, withoutBraces } from './glob.js';
import { asidePath, leftoverTest } from './leftovers.js';
import { deltaTableAround } from './tables.js';

/** As in Spark, files such as `_SUCCESS`, `.part.crc` and those that Hadoop is still copying are not data. */
const isHidden = (name: string): boolean =>
  name.startsWith('.') || (name.startsWith('_') && !name.includes('=')) || name.endsWith('._COPYING_');

const isPartition = (name: string): boolean => name.indexOf('=') > 0;

async function namesIn(folder: string): Promise<string[]> {
  const names = (await statOrNothing(folder || '.'))?.isDirectory() ? await readdir(folder || '.') : [];
  return names.filter(name => !isHidden(name)).sort();
}

/** The files in a folder, and in the folders inside it whose names pass. A link back to a folder above is left out. */
async function* filesUnder(
  folder: string,
  enters: (path: string) => boolean,
  above: string[] = [],
): AsyncGenerator<string> {
  const real = await realpath(folder || '.');
  if (above.includes(real)) return;
  for (const name of await namesIn(folder)) {
    const path = join(folder, name);
    const stats = await statOrNothing(path);
    if (stats?.isFile()) yield path;
    else if (stats?.isDirectory() && enters(path)) yield* filesUnder(path, enters, [...above, real]);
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

/** The files in a folder and below its partition folders. Any other folder that has files is told. */
async function* dataFilesIn(root: string, options: FormatOptions): AsyncGenerator<string> {
  const [isRecursive, isLeftover] = [options.flag('recursiveFileLookup'), await leftoverTest(root)];
  const skipped: string[] = [];
  const enters = (path: string): boolean => {
    if (isRecursive || isPartition(relative(root, path).split(sep)[0])) return true;
    skipped.push(path);
    return false;
  };
  for await (const file of filesUnder(root, enters)) if (!isLeftover(file)) yield file;
  for (const folder of skipped) {
    const first = await filesUnder(folder, () => true)
      .next()
      .catch(() => undefined);
    if (first?.done !== false) continue;
    return options.warn(
      'recursiveFileLookup',
      `${first.value} is left out, since ${folder} is not a key=value folder. To read every folder, set the option recursiveFileLookup to true.`,
    );
  }
}

/** The files that a path stands for: itself, those in its folder and partition folders, or those that its glob matches. */
export async function findFiles(given: string, options: FormatOptions): Promise<Input[]> {
  const isRecursive = options.flag('recursiveFileLookup');
  const passes = nameMatcher(options.get('pathGlobFilter') ?? '*');
  const [after = -Infinity, before = Infinity] = [timeIn(options, 'modifiedAfter'), timeIn(options, 'modifiedBefore')];
  const basePath = options.get('basePath');
  const inputs: Input[] = [];
  const roots = await expand(localPath(given));
  const isOneFile = roots[0] === localPath(given) && (await stat(roots[0])).isFile();
  const table = isOneFile || roots[0].includes(DELTA_LOG) ? undefined : await deltaTableAround(roots[0]);
  if (table !== undefined)
    options.warn(
      'format',
      `${given} is read as plain files, with the rows that the Delta table ${table} has deleted or replaced. For the table's own rows, load its folder with the format delta.`,
    );
  for (const root of roots) {
    const isFolder = (await stat(root)).isDirectory();
    const base = basePath === undefined ? (isFolder ? root : dirname(root)) : localPath(basePath);
    for await (const file of isFolder ? dataFilesIn(root, options) : [root]) {
      if (!passes(parse(file).base)) continue;
      const folders = isRecursive ? [] : relative(base, dirname(file)).split(sep).filter(isPartition);
      const stats = await (options.flag('ignoreMissingFiles') ? statOrNothing(file) : stat(file));
      const modified = Math.floor(stats?.mtimeMs ?? Number.NaN);
      if (modified > after && modified < before) inputs.push(await fileInput(file, stats!, folders));
    }
  }
  return inputs;
}
