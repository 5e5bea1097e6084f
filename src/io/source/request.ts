import { AnalysisError, SparkError } from '../../errors/index.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import { reasonOf } from '../errors.js';

// The caller's headers, and a URL's user and query, may be secrets. No error here holds them, not even as its cause.

const MAX_TRIES = 5;
const FIRST_WAIT_MILLIS = 100;
const MAX_WAIT_MILLIS = 30_000;
const MAX_REDIRECTS = 10;

/** A failure that another try may not meet. */
export class PassingFault extends Error {
  constructor(
    reason: string,
    /** How long the server asks to be left alone. */
    readonly waitMillis = 0,
  ) {
    super(reason);
  }
}

/** The option `headers`: an object, a `Headers`, or lines of `Name: value`. A user in the URL moves into them. */
export function headersOf(given: unknown, url: URL): Headers {
  try {
    const pairOf = (line: string): string[] => /^([^:]+):(.*)$/.exec(line.trim())!.slice(1);
    const headers = new Headers(
      (typeof given === 'string' ? given.trim().split('\n').map(pairOf) : (given ?? {})) as HeadersInit,
    );
    if ((url.username || url.password) && !headers.has('authorization')) {
      const secret = encodeUtf8(decodeURIComponent(`${url.username}:${url.password}`));
      headers.set('authorization', `Basic ${btoa(String.fromCharCode(...secret))}`);
    }
    [url.username, url.password] = ['', ''];
    return headers;
  } catch {
    throw new AnalysisError(
      'INVALID_OPTIONS.VALUE',
      "The option headers must give valid names and values, as in { Authorization: 'Bearer ...' }.",
    );
  }
}

export function refusalOf(name: string, { status }: Response): SparkError {
  if (status === 404 || status === 410)
    return new AnalysisError('PATH_NOT_FOUND', `Nothing is found at ${name}: the server answered ${status}.`);
  const advice = status === 401 || status === 403 ? ' Give its credentials with the option headers.' : '';
  return new SparkError('FAILED_READ_FILE.HTTP', `Cannot read ${name}: the server answered ${status}.${advice}`);
}

function askedWait({ headers }: Response): number {
  const text = headers.get('retry-after') ?? '';
  return (/^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now()) || 0;
}

interface Ask {
  readonly method?: 'HEAD';
  readonly range?: string;
  readonly signal?: AbortSignal;
}

/** Sends one request. Redirects are followed here, since `fetch` would hand a header such as an API key to any host. */
export async function send(name: string, first: URL, own: Headers, { method, range, signal }: Ask): Promise<Response> {
  const fail = (reason: string): SparkError =>
    new SparkError('FAILED_READ_FILE.HTTP', `Cannot read ${name}: ${reason}.`);
  let [url, isTrusted] = [first, true];
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    isTrusted &&= url.origin === first.origin;
    const headers = new Headers(isTrusted ? own : {});
    if (range) headers.set('range', range);
    const ask = (redirect: RequestRedirect): Promise<Response> =>
      fetch(url, { method, headers, redirect, signal }).catch(error =>
        Promise.reject(
          new PassingFault(
            `the request failed (${error?.cause?.code ?? reasonOf(error?.cause ?? error).replaceAll(url.href, name)})`,
          ),
        ),
      );
    let response = await ask('manual');
    // A page is not shown where a redirect leads. There the browser's rules for other origins apply.
    if (response.type === 'opaqueredirect') response = await ask('follow');
    const { status } = response;
    const location = [301, 302, 303, 307, 308].includes(status) ? response.headers.get('location') : null;
    const isPassing = status === 408 || status === 429 || (status >= 500 && status !== 501);
    if (location === null && !isPassing) return response;
    response.body?.cancel().catch(() => {});
    if (location === null) throw new PassingFault(`the server answered ${status}`, askedWait(response));
    if (!URL.canParse(location, url)) throw fail('it redirects to an invalid URL');
    url = new URL(location, url);
    [url.username, url.password] = ['', ''];
    if (!/^https?:$/.test(url.protocol)) throw fail(`it redirects to a ${url.protocol} URL`);
  }
  throw fail(`it redirects more than ${MAX_REDIRECTS} times`);
}

function sleep(millis: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise(resolve => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, millis);
    signal?.addEventListener('abort', wake);
  });
}

/** Tries again after a passing fault, with longer and longer waits. A try that gets further than any before does not count. */
export async function withRetries<Result>(
  name: string,
  signal: AbortSignal | undefined,
  progress: () => number,
  work: () => Promise<Result>,
): Promise<Result> {
  for (let [tries, furthest] = [1, 0]; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof PassingFault)) throw error;
      if (progress() > furthest) [tries, furthest] = [1, progress()];
      if (tries === MAX_TRIES || error.waitMillis > MAX_WAIT_MILLIS || signal?.aborted)
        throw new SparkError(
          'FAILED_READ_FILE.HTTP',
          `Cannot read ${name}: ${error.message}, at try ${tries}. Try again later.`,
        );
      await sleep(Math.max(error.waitMillis, FIRST_WAIT_MILLIS * 2 ** (tries - 1)), signal);
    }
  }
}
