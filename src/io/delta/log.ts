import { fileIn, namesInFolder } from '#platform';
import { AnalysisError, notImplemented, SparkError } from '../../errors/index.js';
import { DELTA_LOG, type Input } from '../source/input.js';
import { type Action, actionsIn, type DataFile, type Protocol, type TableMetadata } from './actions.js';

/** A table as it was at one version. */
export interface Snapshot {
  readonly metadata: TableMetadata;
  readonly protocol: Protocol;
  readonly files: readonly DataFile[];
}

export interface Commit {
  readonly version: number;
  /** In milliseconds. */
  readonly time: number;
  readonly info: NonNullable<Action['commitInfo']>;
}

const COMMIT = /^(\d{20})\.json$/;
/** In one file, in numbered parts, or under a UUID. */
const CHECKPOINT = /^(\d{20})\.checkpoint(?:\.\d{10}\.(\d{10})\.parquet|\.parquet|\.[\da-f-]{36}\.(?:json|parquet))$/;

const READER_FEATURES = [
  'columnMapping',
  'deletionVectors',
  'timestampNtz',
  'typeWidening',
  'typeWidening-preview',
  'v2Checkpoint',
  'vacuumProtocolCheck',
  'variantType',
  'variantType-preview',
];

/** A file is the same only with the same rows deleted. Writers differ in what they escape. */
function keyOf({ path, deletionVector: vector }: DataFile): string {
  return `${decodeURIComponent(path)}\0${vector ? `${vector.storageType}${vector.pathOrInlineDv}@${vector.offset ?? ''}` : ''}`;
}

/** The log of a Delta table. It is listed, and `_last_checkpoint`, which only spares a listing, is not used. */
export class DeltaLog {
  readonly latest: number;
  private readonly commits = new Set<number>();
  /** The parts of one whole checkpoint, for each version that has one. */
  private readonly checkpoints = new Map<number, readonly string[]>();

  private constructor(
    readonly table: string,
    names: readonly string[],
    private readonly pause: () => Promise<void>,
  ) {
    const parts = new Map<string, string[]>();
    for (const name of names) {
      if (COMMIT.test(name)) this.commits.add(Number.parseInt(name, 10));
      const [, version, count] = CHECKPOINT.exec(name) ?? [];
      if (version === undefined) continue;
      const found = count ? [...(parts.get(version + count) ?? []), name] : [name];
      parts.set(version + count, found);
      if (found.length === Number(count ?? 1)) this.checkpoints.set(Number(version), found);
    }
    this.latest = [...this.commits, ...this.checkpoints.keys()].reduce((a, b) => Math.max(a, b), -1);
  }

  /** `pause` is awaited between steps. */
  static async open(table: string, pause: () => Promise<void>): Promise<DeltaLog> {
    const log = new DeltaLog(table, await namesInFolder(table, DELTA_LOG), pause);
    if (log.latest >= 0) return log;
    throw new AnalysisError(
      'DELTA_MISSING_DELTA_TABLE',
      `${table} is not a Delta table: it has no commit in ${DELTA_LOG}. Check the path and the format.`,
    );
  }

  /** The first version that can still be read, when old commits have been cleaned up. */
  get earliest(): number {
    let first = this.latest + 1;
    while (this.commits.has(first - 1)) first--;
    return first === 0
      ? 0
      : Math.min(...[...this.checkpoints.keys()].filter(version => version >= first - 1), this.latest);
  }

  async snapshot(version: number): Promise<Snapshot> {
    let start = version;
    while (!this.checkpoints.has(start) && this.commits.has(start)) start--;
    if (start >= 0 && !this.checkpoints.has(start)) {
      if (version === this.latest) throw this.damaged(`lacks the commit of version ${start}`);
      throw new AnalysisError(
        'DELTA_VERSION_NOT_FOUND',
        `The Delta table ${this.table} has no version ${version}. It has the versions ${this.earliest} to ${this.latest}.`,
      );
    }
    const files = new Map<string, DataFile>();
    let [metadata, protocol] = [undefined as Action['metaData'], undefined as Action['protocol']];
    const replay = async (input: Input): Promise<void> => {
      // The actions of one commit have no order, so its removals must not undo its additions.
      const added: DataFile[] = [];
      for await (const action of actionsIn(input)) {
        if (action.add) added.push(action.add);
        if (action.remove) files.delete(keyOf(action.remove));
        if (action.sidecar) await replay(await fileIn(this.table, action.sidecar.path, `${DELTA_LOG}/_sidecars`));
        [metadata, protocol] = [action.metaData ?? metadata, action.protocol ?? protocol];
        await this.pause();
      }
      for (const file of added) files.set(keyOf(file), file);
    };
    for (const name of this.checkpoints.get(start) ?? []) await replay(await fileIn(this.table, name, DELTA_LOG));
    for (let next = start + 1; next <= version; next++) await replay(await this.commitFile(next));
    if (!metadata || !protocol) throw this.damaged(`has no ${metadata ? 'protocol' : 'schema'}`);
    this.checkReadable(protocol, metadata);
    return { metadata, protocol, files: [...files.values()] };
  }

  /** The commits that are still in the log, oldest first. Without `withInfo`, they are read only where their times are inside. */
  async history(withInfo: boolean): Promise<Commit[]> {
    const versions = [...this.commits].sort((a, b) => a - b);
    const infoOf = async (input: Input): Promise<Commit['info']> => {
      for await (const { commitInfo } of actionsIn(input)) if (commitInfo) return commitInfo;
      return {};
    };
    const hasOwnTimes =
      versions.length > 0 && 'inCommitTimestamp' in (await infoOf(await this.commitFile(versions.at(-1)!)));
    const commits: Commit[] = [];
    for (const version of versions) {
      const input = await this.commitFile(version);
      const info = withInfo || hasOwnTimes ? await infoOf(input) : {};
      // The times of files may tie or go back, so each counts as later than the one before.
      const changed = Math.max(input.modified!, (commits.at(-1)?.time ?? Number.NEGATIVE_INFINITY) + 1);
      commits.push({
        version,
        info,
        time: hasOwnTimes && typeof info.inCommitTimestamp === 'number' ? info.inCommitTimestamp : changed,
      });
      await this.pause();
    }
    return commits;
  }

  private commitFile(version: number): Promise<Input> {
    return fileIn(this.table, `${String(version).padStart(20, '0')}.json`, DELTA_LOG);
  }

  private checkReadable({ minReaderVersion: version, readerFeatures }: Protocol, { format }: TableMetadata): void {
    const refuse = (need: string): never => {
      throw notImplemented(`the Delta table ${this.table}, which needs ${need}`);
    };
    const lacked = readerFeatures?.filter(feature => !READER_FEATURES.includes(feature)) ?? [];
    if (!(version <= 3)) refuse(`a reader of version ${version}`);
    if (lacked.length > 0) refuse(`the reader feature ${lacked.join(' and ')}`);
    if ((format?.provider ?? 'parquet') !== 'parquet') refuse(`the file format ${format!.provider}`);
  }

  private damaged(fault: string): SparkError {
    return new SparkError(
      'DELTA_STATE_RECOVER_ERROR',
      `The log of the Delta table ${this.table} ${fault}. Restore it from a copy.`,
    );
  }
}
