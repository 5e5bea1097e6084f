import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, renameSync, type Stats } from 'node:fs';
import { chmod, mkdir, open, readlink, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { AnalysisError, notImplemented } from '../../errors/index.js';
import { FormatOptions } from '../../values/record/options.js';
import { cannotAppend, concurrentWrite, pathExists } from '../errors.js';
import type { FolderRules, Part, Placing, Target } from '../output/target.js';
import { atLeast, CHUNK_BYTES, type Input } from '../source/input.js';
import { localPath, statOrNothing } from './files.js';
import { findFiles } from './find-files.js';
import { asidePath, draftPath, remove, removeDeadDrafts } from './leftovers.js';
import { whileLocked } from './lock.js';
import { addParts, carryOver, filesToGo, type IsReplaced, removeReplaced, swap } from './placing.js';
import { deltaTableAround, deltaTableInside } from './tables.js';

/** So many bytes go to the disk at a time while the rest are made, which leaves little to wait for at the end. */
const FLUSHED_BYTES = 2 ** 25;

/** The bytes are on the disk when this ends, so that a power cut cannot leave the new name on an empty file. */
async function store(path: string, chunks: AsyncIterable<Uint8Array>, mode?: number): Promise<void> {
  const file = await open(path, 'wx', mode);
  let [writing, flushing, unflushed]: [Promise<void> | undefined, Promise<void> | undefined, number] = [
    undefined,
    undefined,
    0,
  ];
  try {
    // Each chunk is written while the next is made.
    for await (const chunk of atLeast(CHUNK_BYTES, chunks)) {
      await writing;
      writing = file.writeFile(chunk);
      writing.catch(() => {});
      unflushed += chunk.length;
      if (unflushed < FLUSHED_BYTES) continue;
      unflushed = 0;
      flushing = (flushing ?? Promise.resolve()).then(() => file.datasync());
      flushing.catch(() => {});
    }
    await writing;
    await flushing;
    await file.sync();
  } finally {
    await Promise.allSettled([writing, flushing]);
    await file.close();
  }
}

function refuseDelta(given: string, table: string | undefined): void {
  if (table === undefined) return;
  throw notImplemented(`writing to ${given}, which would damage the Delta table ${table}. Choose another path`);
}

/** What is at the path may change while the output is made, so it is looked at again under the lock. */
class LocalTarget implements Target {
  readonly holds: Target['holds'];
  /** Drafts and locks lie beside this. */
  private readonly anchor: string;

  constructor(
    private readonly given: string,
    private readonly path: string,
    private readonly old: Stats | undefined,
    /** Whether it is a folder that cannot be renamed, so that all the work is done inside it. */
    private readonly isFixed: boolean,
  ) {
    this.holds = old?.isDirectory() ? 'folder' : old ? 'file' : 'nothing';
    this.anchor = isFixed ? join(path, 'draft') : path;
  }

  files(): Promise<Input[]> {
    return whileLocked(this.anchor, () => this.listed());
  }

  writeFile(chunks: AsyncIterable<Uint8Array>, placing: Placing): Promise<void> {
    return this.withDraft(async draft => {
      await store(draft, chunks, this.old?.mode);
      if (this.old) await chmod(draft, this.old.mode);
      await this.commit(async now => {
        if (placing === 'add' && !this.isUnchanged(now)) throw concurrentWrite(this.given);
        if (placing === 'create') this.createFile(draft);
        else renameSync(draft, this.path);
      });
    });
  }

  async writeFolder(parts: AsyncIterable<Part>, placing: Placing, rules: FolderRules): Promise<void> {
    if (this.old && placing !== 'add') await this.checkReplaceable();
    return this.withDraft(async draft => {
      const [id, names, written] = [randomUUID(), [] as string[], new Set<string | undefined>()];
      await mkdir(draft);
      if (this.old?.isDirectory()) await chmod(draft, this.old.mode);
      for await (const { folders, extension, chunks } of parts) {
        const name = join(...folders, `part-${String(names.length).padStart(5, '0')}-${id}-c000${extension}`);
        await mkdir(dirname(join(draft, name)), { recursive: true });
        await store(join(draft, name), chunks);
        names.push(name);
        if (placing === 'replacePartitions') written.add(rules.partitionOf(folders));
      }
      written.delete(undefined);
      await writeFile(join(draft, '_SUCCESS'), '');
      const isReplaced: IsReplaced = folders => placing === 'replace' || written.has(rules.partitionOf(folders));
      await this.commit(async now => {
        if (!now) return renameSync(draft, this.path);
        if (placing === 'create') throw pathExists(this.given);
        if (placing !== 'replace' && !now.isDirectory())
          throw cannotAppend(this.given, 'it is a file, and this write makes a folder');
        if (now.isDirectory()) await removeReplaced(this.path);
        if (placing !== 'replace') rules.checkOld(await this.listed());
        if (placing === 'add') return addParts(draft, this.path, id, names, []);
        if (this.isFixed) {
          addParts(draft, this.path, id, names, await filesToGo(this.path, isReplaced));
          return removeReplaced(this.path);
        }
        await carryOver(this.path, draft, isReplaced);
        swap(draft, this.path);
      });
    });
  }

  private listed(): Promise<Input[]> {
    return findFiles(this.path, new FormatOptions([], 'UTC', () => {}));
  }

  private commit(place: (now: Stats | undefined) => Promise<void>): Promise<void> {
    return whileLocked(this.anchor, async () => {
      await restore(this.path);
      refuseDelta(this.given, await deltaTableAround(this.path));
      await place(await statOrNothing(this.path));
    });
  }

  private async withDraft(work: (draft: string) => Promise<void>): Promise<void> {
    await mkdir(dirname(this.anchor), { recursive: true });
    await removeDeadDrafts(this.anchor);
    const draft = draftPath(this.anchor);
    try {
      await work(draft);
    } finally {
      await remove(draft);
    }
  }

  /** A link, unlike a rename, fails if another program has taken the name. Not every disk has links. */
  private createFile(draft: string): void {
    try {
      linkSync(draft, this.path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST' || existsSync(this.path)) throw pathExists(this.given);
      renameSync(draft, this.path);
    }
  }

  private isUnchanged(now: Stats | undefined): boolean {
    return (['ino', 'size', 'mtimeMs'] as const).every(key => now?.[key] === this.old?.[key]);
  }

  private async checkReplaceable(): Promise<void> {
    const inside = this.path.endsWith(sep) ? this.path : this.path + sep;
    if ([process.cwd(), homedir()].some(folder => (folder + sep).startsWith(inside))) {
      throw new AnalysisError(
        'UNSUPPORTED_OVERWRITE.PATH',
        `Overwriting ${this.given} would delete the working or the home folder. Name a folder for the output alone.`,
      );
    }
    refuseDelta(this.given, await deltaTableInside(this.path));
  }
}

/** Puts back a folder that a killed write had set aside. */
async function restore(path: string): Promise<void> {
  if (!existsSync(path) && existsSync(asidePath(path))) await rename(asidePath(path), path);
}

/** A container's volume is a mount point, and its parent is often read-only. */
async function isFixedFolder(path: string, stats: Stats): Promise<boolean> {
  // Only a trial knows of access lists and of the effective user.
  const trial = draftPath(path);
  const isWritable = await mkdir(trial).then(
    () => remove(trial).then(() => true),
    () => false,
  );
  return !isWritable || (await stat(dirname(path))).dev !== stats.dev;
}

/** A link is written through, as other programs do. */
export async function openTarget(given: string): Promise<Target> {
  const plain = resolve(localPath(given));
  const linked = await readlink(plain).catch(() => undefined);
  const path = await realpath(plain).catch(() => resolve(dirname(plain), linked ?? plain));
  refuseDelta(given, await deltaTableAround(path));
  if (existsSync(asidePath(path))) await whileLocked(path, () => restore(path));
  const old = await statOrNothing(path);
  if (old && !old.isFile() && !old.isDirectory()) {
    throw new AnalysisError('INVALID_PATH', `${given} is neither a file nor a folder, and cannot be written.`);
  }
  return new LocalTarget(given, path, old, !!old?.isDirectory() && (await isFixedFolder(path, old)));
}
