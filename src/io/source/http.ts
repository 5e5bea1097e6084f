import { freeBytes } from '#platform';
import { AnalysisError, SparkError } from '../../errors/index.js';
import type { FormatOptions } from '../../values/record/options.js';
import { fileChanged, reasonOf, shownPath } from '../errors.js';
import { checkExpansion } from '../limits.js';
import { type Input, joinBytes } from './input.js';
import type { Range } from './keep.js';
import { type ByteWatcher, bytesInput, streamInput } from './open.js';
import { headersOf, PassingFault, refusalOf, send, withRetries } from './request.js';

/** A lazy load first asks for so many bytes, which show the file's size and its kind. */
const HEAD_BYTES = 8;

/** What tells one version of a file from another. A page's script may not be shown all of it. */
interface Version {
  readonly tag?: string;
  readonly modified?: string;
  readonly size?: number;
}

const contentRangeOf = ({ headers }: Response): number[] =>
  /^bytes (\d+)-(\d+)\/(\d+|\*)$/
    .exec(headers.get('content-range') ?? '')
    ?.slice(1)
    .map(Number) ?? [];

const isEncoded = ({ headers }: Response): boolean => (headers.get('content-encoding') ?? 'identity') !== 'identity';

function versionOf(response: Response): Version {
  const { headers, status } = response;
  const stated =
    status === 206 ? contentRangeOf(response)[2] : isEncoded(response) ? undefined : headers.get('content-length');
  return {
    // A server marks the tag of what it has compressed on the way.
    tag: isEncoded(response) ? undefined : headers.get('etag')?.replace(/^W\//, ''),
    modified: headers.get('last-modified') ?? undefined,
    size: stated === null || !(Number(stated) >= 0) ? undefined : Number(stated),
  };
}

/** What has arrived of one download, over all its tries. */
interface Arrived {
  parts: Uint8Array[];
  length: number;
  /** Whether the parts are from the start of the file to its end, whatever was asked for. */
  isWhole: boolean;
  canResume: boolean;
}

/** A file on a server. Each answer must be of the same version as the first. */
class RemoteFile {
  readonly name: string;
  version: Version | undefined;
  mediaType: string | undefined;
  /** All of it, once a server that ignores ranges has sent that. */
  whole: Input | undefined;
  private readonly url: URL;
  private readonly headers: Headers;

  constructor(
    address: string,
    headers: unknown,
    private readonly options: FormatOptions,
  ) {
    this.name = shownPath(address);
    if (!URL.canParse(address)) throw new AnalysisError('INVALID_PATH', `${this.name} is not a valid URL.`);
    this.url = new URL(address);
    this.headers = headersOf(headers, this.url);
  }

  /** Fetches a range, or with none the whole file. `onBytes` hears how many have arrived. */
  async fetch(
    range: Range | undefined,
    signal?: AbortSignal,
    onBytes?: (count: number) => Promise<void>,
  ): Promise<Uint8Array> {
    const arrived: Arrived = { parts: [], length: 0, isWhole: !range, canResume: false };
    await withRetries(
      this.name,
      signal,
      () => arrived.length,
      async () => {
        if (!arrived.canResume) Object.assign(arrived, { parts: [], length: 0, isWhole: !range });
        const [start, end] = arrived.isWhole ? [arrived.length, undefined] : [range![0] + arrived.length, range![1]];
        const asked =
          start === 0 && end === undefined ? undefined : `bytes=${start}-${end === undefined ? '' : end - 1}`;
        const response = await send(this.name, this.url, this.headers, { range: asked, signal });
        try {
          this.accept(response, start, arrived);
          await this.receive(response, arrived, onBytes);
        } finally {
          if (!response.body?.locked) response.body?.cancel().catch(() => {});
        }
        const size = this.version?.size;
        const expected = arrived.isWhole
          ? size
          : size === undefined
            ? undefined
            : Math.min(range![1], size) - range![0];
        if (arrived.length < (expected ?? 0)) throw new PassingFault('the answer was cut short');
      },
    );
    if (!arrived.isWhole) return joinBytes(arrived.parts).subarray(0, range![1] - range![0]);
    this.whole = bytesInput(this.name, arrived.parts);
    return range ? this.whole.read(...range) : new Uint8Array(0);
  }

  /** A page's script is shown `Content-Range` only if the server allows it, but always `Content-Length`. */
  async askSize(signal: AbortSignal): Promise<number | undefined> {
    const response = await withRetries(
      this.name,
      signal,
      () => 0,
      () => send(this.name, this.url, this.headers, { method: 'HEAD', signal }),
    );
    const size = response.ok ? versionOf(response).size : undefined;
    this.version = { ...this.version, size };
    return size;
  }

  private accept(response: Response, start: number, arrived: Arrived): void {
    const { status } = response;
    const [known, found] = [this.version, versionOf(response)];
    if (known && (status === 416 || status === 404)) throw fileChanged(this.name);
    // An empty file has no first byte.
    if (!response.ok && status !== 416) throw refusalOf(this.name, response);
    if (status === 416) {
      [this.version, arrived.isWhole] = [{ size: 0 }, true];
      return;
    }
    const differs = (key: keyof Version): boolean =>
      known?.[key] !== undefined && found[key] !== undefined && known[key] !== found[key];
    if (differs('tag') || differs('modified') || differs('size')) throw fileChanged(this.name);
    if (status === 206 && (contentRangeOf(response)[0] ?? start) !== start)
      throw new SparkError(
        'FAILED_READ_FILE.HTTP',
        `Cannot read ${this.name}: the server sent other bytes than were asked for.`,
      );
    if (status !== 206) Object.assign(arrived, { parts: [], length: 0, isWhole: true });
    this.version ??= found;
    this.mediaType ??= response.headers.get('content-type') ?? undefined;
    // Only a tag or a time shows that the rest is of the same file.
    arrived.canResume = !isEncoded(response) && (found.tag ?? found.modified) !== undefined;
  }

  private async receive(
    response: Response,
    arrived: Arrived,
    onBytes?: (count: number) => Promise<void>,
  ): Promise<void> {
    const reader = response.status === 416 ? undefined : response.body?.getReader();
    const [stored, room] = [isEncoded(response) ? Number(response.headers.get('content-length')) : 0, freeBytes() / 2];
    try {
      while (reader) {
        const { done, value } = await reader
          .read()
          .catch(error => Promise.reject(new PassingFault(`the connection was cut (${reasonOf(error)})`)));
        if (done) return;
        arrived.parts.push(value);
        arrived.length += value.length;
        if (stored > 0) checkExpansion(this.name, stored, arrived.length, this.options);
        if (arrived.length > room)
          throw new SparkError(
            'LIMIT_EXCEEDED.MEMORY',
            `${this.name} is too large to keep in memory. Download it, and read the file.`,
          );
        await onBytes?.(arrived.length);
      }
    } finally {
      reader?.releaseLock();
    }
  }
}

function timeOf(text: string | null | undefined): number | undefined {
  const time = Date.parse(text ?? '');
  return Number.isNaN(time) ? undefined : time;
}

/** Downloads a URL. With the option `lazy` it learns only the size, and each read then fetches its own range. */
export async function urlInput(
  address: string,
  headers: unknown,
  options: FormatOptions,
  watcher: ByteWatcher,
): Promise<Input> {
  const [file, stop] = [new RemoteFile(address, headers, options), new AbortController()];
  const { name } = file;
  const onBytes = (count: number): Promise<void> => watcher.onBytes(count, file.version?.size);
  async function open(): Promise<Uint8Array> {
    const head = await file.fetch(options.flag('lazy') ? [0, HEAD_BYTES] : undefined, stop.signal, onBytes);
    if (!file.whole && (file.version!.size ?? (await file.askSize(stop.signal))) === undefined)
      await file.fetch(undefined, stop.signal, onBytes);
    return head;
  }
  const head = await watcher.unlessStopped(open()).finally(() => stop.abort());
  const known = { name, uri: name, folders: [], modified: timeOf(file.version?.modified), mediaType: file.mediaType };
  if (file.whole) {
    if (options.flag('lazy') && file.whole.size > 2 ** 20)
      options.warn(
        'lazy',
        `The server of ${name} does not send parts of a file, so all of it was fetched and is kept in memory.`,
      );
    return { ...file.whole, ...known };
  }
  const size = file.version!.size!;
  const read = async (start: number, end: number): Promise<Uint8Array> => {
    const stop = Math.min(end, size);
    if (stop <= head.length || start >= stop) return head.subarray(start, stop);
    return file.whole?.read(start, stop) ?? file.fetch([start, stop]);
  };
  return {
    ...known,
    size,
    place: { kind: 'awaited', name, size, read },
    read: (start, end) => watcher.unlessStopped(read(start, end)),
  };
}

/** The body of an answer that the caller has fetched. */
export async function responseInput(response: Response, watcher: ByteWatcher): Promise<Input> {
  const name = shownPath(response.url) || 'the response';
  if (!response.ok) throw refusalOf(name, response);
  if (response.bodyUsed)
    throw new AnalysisError('INVALID_SOURCE', `The body of ${name} has been read already. Pass a clone.`);
  const input = response.body ? await streamInput(response.body, watcher, name) : bytesInput(name, []);
  const { headers, url } = response;
  return {
    ...input,
    uri: url ? name : undefined,
    modified: url ? timeOf(headers.get('last-modified')) : undefined,
    mediaType: headers.get('content-type') ?? undefined,
  };
}
