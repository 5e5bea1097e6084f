import { Parser } from 'saxen';
import type { Archive } from './archive.js';

// Workbooks are read with fflate and saxen, and not with a spreadsheet library. In a trial, hucre, read-excel-file,
// SheetJS and exceljs took 2.3 to 7 times the CPU of a bare unzip and XML pass, and gave durations as dates.

/** Their values are still escaped. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** Hears of elements by their names without prefixes. `text` is what stands just before the end, still escaped. */
export interface XmlListener {
  open?(name: string, attributes: () => Attributes): void;
  close?(name: string, text: string): void;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };

/** A workbook has a second escape inside XML's, `_x0001_`, for the characters that XML forbids. */
export function unescaped(text: string): string {
  if (!/[&_\r]/.test(text)) return text;
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/&(?:#(\d+|x[\da-f]+)|(amp|lt|gt|quot|apos));/gi, (entity, code?: string, name = '') =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? entity),
    )
    .replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

export function escaped(text: string): string {
  return text.replace(
    /[&<>"\ufffe\uffff]|[^\t\n -\uffff]|_(?=x[\dA-Fa-f]{4})/g,
    found => ESCAPES[found] ?? `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Goes through a part without holding it. */
export async function readXml(
  archive: Archive,
  part: string,
  listener: XmlListener,
  pause: () => Promise<void>,
): Promise<void> {
  let text = '';
  const parser = new Parser()
    .on('openTag', (name, attributes) => {
      text = '';
      listener.open?.(localName(name), attributes);
    })
    .on('text', more => {
      text += more;
    })
    .on('cdata', more => {
      text += more.replaceAll('&', '&amp;');
    })
    .on('closeTag', name => {
      listener.close?.(localName(name), text);
      text = '';
    })
    .on('error', cause => {
      throw new TypeError(`its part ${part} is not well-formed XML`, { cause });
    });
  for (const chunk of archive.textsOf(part)) {
    parser.write(chunk);
    await pause();
  }
  parser.end();
}

/** Joins the runs of a string's text, without the phonetic guides beside them. */
export class RichText {
  /** It is null if there was no run at all. */
  text: string | null = null;
  private isInGuide = false;

  open(name: string): void {
    if (name === 'si' || name === 'is') this.text = null;
    else if (name === 'rPh') this.isInGuide = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isInGuide = false;
    else if (name === 't' && !this.isInGuide) this.text = (this.text ?? '') + unescaped(text);
  }
}
