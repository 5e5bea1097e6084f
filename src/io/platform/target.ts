import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from 'node:fs';
import { chmod, copyFile, link, mkdir, open, readdir, readlink, realpath, rename, symlink } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { AnalysisError, SparkError } from '../../errors/index.js';
import { FormatOptions } from '../../values/record/options.js';
import { pathExists } from '../errors.js';
import type { Part, Placing, Target } from '../output/target.js';
import { atLeast, CHUNK_BYTES, type Input } from '../source/input.js';
import { findFiles, localPath, statOrNothing } from './find-files.js';
import { asidePath, draftPath, remove, removeDeadDrafts, unfinishedPath } from './leftovers.js';

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** The bytes are on the disk when this ends, so that a power cut cannot leave the new name on an empty file. */
async function store(path: string, chunks: AsyncIterable<Uint8Array>, mode?: number): Promise<void> {
  const file = await open(path, 'wx', mode);
  try {
    for await (const chunk of atLeast(CHUNK_BYTES, chunks)) await file.writeFile(chunk);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Gives a draft the old files that stay, as further names for the same bytes where the disk allows. */
async function carryOver(from: string, to: string, replaced: ReadonlySet<string>): Promise<void> {
  if (replaced.has(to)) return;
  await mkdir(to, { recursive: true });
  for (const entry of await readdir(from, { withFileTypes: true })) {
    const [old, kept] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) await carryOver(old, kept, replaced);
    else if (entry.isSymbolicLink()) await symlink(await readlink(old), kept);
    else if (!existsSync(kept)) await link(old, kept).catch(() => copyFile(old, kept));
  }
}

/** Each step that shows the output is synchronous, so that nothing else in the process can come between them. */
class LocalTarget implements Target {
  readonly holds: Target['holds'];

  constructor(
    private readonly given: string,
    private readonly path: string,
    private readonly old: Stats | undefined,
  ) {
    this.holds = old?.isDirectory() ? 'folder' : old ? 'file' : 'nothing';
  }

  files(): Promise<Input[]> {
    return findFiles(this.path, new FormatOptions([], 'UTC'));
  }

  writeFile(chunks: AsyncIterable<Uint8Array>, placing: Placing): Promise<void> {
    return this.withDraft(async draft => {
      await store(draft, chunks, this.old?.mode);
      if (this.old) await chmod(draft, this.old.mode);
      if (placing === 'create') return this.createFile(draft);
      if (placing === 'add') this.checkUnchanged();
      renameSync(draft, this.path);
    });
  }

  writeFolder(parts: AsyncIterable<Part>, placing: Placing): Promise<void> {
    if (this.old && placing !== 'add') this.checkReplaceable();
    return this.withDraft(async draft => {
      const [id, names] = [randomUUID(), [] as string[]];
      await mkdir(draft);
      if (this.old?.isDirectory()) await chmod(draft, this.old.mode);
      for await (const { folders, extension, chunks } of parts) {
        const name = join(...folders, `part-${String(names.length).padStart(5, '0')}-${id}-c000${extension}`);
        await mkdir(dirname(join(draft, name)), { recursive: true });
        await store(join(draft, name), chunks);
        names.push(name);
      }
      writeFileSync(join(draft, '_SUCCESS'), '');
      if (placing === 'replacePartitions' && this.holds === 'folder') {
        await carryOver(this.path, draft, new Set(names.map(name => dirname(join(draft, name)))));
        this.checkUnchanged();
      }
      if (!existsSync(this.path)) renameSync(draft, this.path);
      else if (placing === 'create') throw pathExists(this.given);
      else if (placing === 'add') this.addParts(draft, id, names);
      else this.swap(draft);
    });
  }

  private async withDraft(work: (draft: string) => Promise<void>): Promise<void> {
    await mkdir(dirname(this.path), { recursive: true });
    await removeDeadDrafts(this.path);
    const draft = draftPath(this.path);
    try {
      await work(draft);
    } finally {
      await remove(draft);
    }
  }

  /** A link, unlike a rename, fails if another writer has taken the name. Not every disk has links. */
  private createFile(draft: string): void {
    try {
      linkSync(draft, this.path);
    } catch (error) {
      if (codeOf(error) === 'EEXIST' || existsSync(this.path)) throw pathExists(this.given);
      renameSync(draft, this.path);
    }
  }

  private addParts(draft: string, id: string, names: readonly string[]): void {
    const marker = unfinishedPath(this.path, id);
    writeFileSync(marker, '');
    try {
      for (const name of names) {
        mkdirSync(dirname(join(this.path, name)), { recursive: true });
        renameSync(join(draft, name), join(this.path, name));
      }
    } catch (error) {
      for (const name of names) if (existsSync(join(this.path, name))) rmSync(join(this.path, name));
      rmSync(marker);
      throw error;
    }
    renameSync(marker, join(this.path, '_SUCCESS'));
  }

  /** The old folder ends up under the draft's name. After a kill between the renames, it is found where it was set aside. */
  private swap(draft: string): void {
    const aside = asidePath(this.path);
    rmSync(aside, { recursive: true, force: true });
    renameSync(this.path, aside);
    try {
      renameSync(draft, this.path);
    } catch (error) {
      renameSync(aside, this.path);
      throw error;
    }
    renameSync(aside, draft);
  }

  private checkUnchanged(): void {
    const [{ ino, size, mtimeMs }, old] = [statSync(this.path), this.old!];
    if (ino === old.ino && size === old.size && mtimeMs === old.mtimeMs) return;
    throw new SparkError('CONCURRENT_WRITE', `${this.given} was changed by another writer meanwhile. Write again.`);
  }

  private checkReplaceable(): void {
    const inside = this.path.endsWith(sep) ? this.path : this.path + sep;
    if (![process.cwd(), homedir()].some(folder => (folder + sep).startsWith(inside))) return;
    throw new AnalysisError(
      'UNSUPPORTED_OVERWRITE.PATH',
      `Overwriting ${this.given} would delete the working or the home folder. Name a folder for the output alone.`,
    );
  }
}

/** A link is written through, as other programs do. */
export async function openTarget(given: string): Promise<Target> {
  const plain = resolve(localPath(given));
  const linked = await readlink(plain).catch(() => undefined);
  const path = await realpath(plain).catch(() => resolve(dirname(plain), linked ?? plain));
  if (!existsSync(path) && existsSync(asidePath(path))) await rename(asidePath(path), path);
  const old = await statOrNothing(path);
  if (old && !old.isFile() && !old.isDirectory()) {
    throw new AnalysisError('INVALID_PATH', `${given} is neither a file nor a folder, and cannot be written.`);
  }
  return new LocalTarget(given, path, old);
}
