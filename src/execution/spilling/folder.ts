import { SparkError } from '../../errors/index.js';
import type { Settings } from '../../values/settings.js';
import type { Execution } from '../execution.js';
import { fs, os } from '../host/modules.js';

const FOLDER = /^flintframe-spill-(\d+)-/;

/** The folders of the queries that are running, with the files that are open in each. */
const live = new Map<string, Set<number>>();
const ofQuery = new WeakMap<Execution, string>();
const swept = new Set<string>();
let files = 0;

/** Of Spark's list of folders, the first is used. */
const parentOf = (settings: Settings): string =>
  settings.entries.get('spark.local.dir')?.split(',')[0].trim() || os().tmpdir();

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Removes the folders of processes that were killed. */
function sweep(parent: string): void {
  swept.add(parent);
  try {
    for (const name of fs().readdirSync(parent)) {
      const pid = FOLDER.exec(name)?.[1];
      if (pid && !isRunning(Number(pid))) remove(`${parent}/${name}`);
    }
  } catch {
    // A folder that cannot be listed holds nothing of ours, and a spill will say why it cannot be used.
  }
}

export function tidy(settings: Settings): void {
  if (settings.entries.has('spark.local.dir') && !swept.has(parentOf(settings))) sweep(parentOf(settings));
}

function remove(folder: string): void {
  for (const handle of live.get(folder) ?? []) fs().closeSync(handle);
  live.delete(folder);
  try {
    fs().rmSync(folder, { recursive: true, force: true });
  } catch {
    // It is another user's.
  }
}

/** Runs a call on the disk, and says what its failure means. */
export function onDisk<Result>({ settings }: Execution, call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === undefined) throw cause;
    const [place, wayOut] = [
      parentOf(settings),
      'set spark.local.dir to another folder, or raise flintframe.memory.limit.',
    ];
    if (code === 'ENOSPC' || code === 'EDQUOT' || code === 'EFBIG')
      throw new SparkError(
        'LIMIT_EXCEEDED.DISK',
        `The disk that holds ${place} is full, and the query must spill there. Free some space, ${wayOut}`,
        { cause },
      );
    throw new SparkError(
      'SPILL_FAILED',
      `The query must spill, and cannot use ${place}: ${message}. Mend that, ${wayOut}`,
      { cause },
    );
  }
}

function folderOf(execution: Execution): string {
  if (ofQuery.has(execution)) return ofQuery.get(execution)!;
  const parent = parentOf(execution.settings);
  if (files === 0) process.once('exit', () => [...live.keys()].forEach(remove));
  fs().mkdirSync(parent, { recursive: true });
  sweep(parent);
  // Only its owner may enter a folder that is made so.
  const folder = fs().mkdtempSync(`${parent}/flintframe-spill-${process.pid}-`);
  live.set(folder, new Set());
  ofQuery.set(execution, folder);
  execution.atEnd(() => remove(folder));
  return folder;
}

/** A new file that only this user can read. It goes when the query ends, if not before. */
export function openFile(execution: Execution): { readonly handle: number; close(): void } {
  return onDisk(execution, () => {
    const folder = folderOf(execution);
    const path = `${folder}/${++files}`;
    const handle = fs().openSync(path, 'wx+', 0o600);
    live.get(folder)!.add(handle);
    const close = (): void => {
      if (!live.get(folder)?.delete(handle)) return;
      fs().closeSync(handle);
      fs().rmSync(path, { force: true });
    };
    return { handle, close };
  });
}
