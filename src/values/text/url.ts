import { fromHex, toHex } from './hex.js';
import { encodeUtf8, makeValidUtf8 } from './utf8.js';

/** The parts of a URL under the names that `parse_url` takes, still percent-encoded. */
export type UrlParts = Partial<
  Record<'PROTOCOL' | 'AUTHORITY' | 'USERINFO' | 'HOST' | 'PATH' | 'QUERY' | 'FILE' | 'REF', string>
>;

const SHAPE = /^(?:([^:/?#]*):)?((?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?)(?:#(.*))?$/s;
const ILLEGAL = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-fA-F]{2})/u;
const SERVER = /^(?:([^@[\]]*)@)?(\[[\da-fA-F.]*:[\da-fA-F:.]*(?:%[\w.]+)?\]|[a-zA-Z\d.-]+)(?::(\d*))?$/;

function isHost(host: string): boolean {
  if (host.startsWith('[')) return true;
  const labels = host.replace(/\.$/, '').split('.');
  if (/^(\d+\.){3}\d+$/.test(host)) return labels.every(label => Number(label) <= 255);
  const areLabels = labels.every(label => label !== '' && !label.startsWith('-') && !label.endsWith('-'));
  return areLabels && (labels.length === 1 || /^[a-zA-Z]/.test(labels.at(-1)!));
}

/** Takes a URL apart by the rules of Java's URI class, which are RFC 2396's. Gives `undefined` for an invalid one. */
export function parseUrl(url: string): UrlParts | undefined {
  const [, PROTOCOL, body, authority, PATH, QUERY, REF] = SHAPE.exec(url)!;
  if (ILLEGAL.test(url) || REF?.includes('#')) return undefined;
  if (PROTOCOL !== undefined) {
    if (!/^[a-zA-Z][a-zA-Z\d+.-]*$/.test(PROTOCOL) || body === '') return undefined;
    if (!body.startsWith('/')) return { PROTOCOL, REF };
  }
  if (/[[\]]/.test(PATH) || (body === '//' && REF === undefined)) return undefined;
  const parts = { PROTOCOL, PATH, QUERY, REF, FILE: QUERY === undefined ? PATH : `${PATH}?${QUERY}` };
  if (!authority) return parts;
  const [, USERINFO, HOST, port] = SERVER.exec(authority) ?? [];
  if (HOST && isHost(HOST) && Number(port ?? 0) < 2 ** 31) return { ...parts, AUTHORITY: authority, USERINFO, HOST };
  return /[[\]]/.test(authority) ? undefined : { ...parts, AUTHORITY: authority };
}

/** Encodes text as an HTML form does. */
export function encodeForm(text: string): string {
  const percentEncoded = (run: string): string => toHex(encodeUtf8(run)).toUpperCase().replace(/../g, '%$&');
  return makeValidUtf8(text)
    .replace(/[^\w.* -]+/g, percentEncoded)
    .replaceAll(' ', '+');
}

/** Reverses `encodeForm`, or gives `undefined` when a percent sign lacks its two digits. */
export function decodeForm(text: string): string | undefined {
  if (/%(?![\da-f]{2})/i.test(text)) return undefined;
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return text.replaceAll('+', ' ').replace(/(?:%..)+/g, run => decoder.decode(fromHex(run.replaceAll('%', ''))));
}
