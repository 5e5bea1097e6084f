import { type Archive, notAWorkbook } from './archive.js';
import { type Attributes, RichText, readXml, unescaped } from './xml.js';

/** What a format makes of a number. `digits` pads it with zeros, as for a postal code. `text` marks a cell as meant for text. */
export type Look = 'number' | 'text' | 'date' | 'timestamp' | 'clock' | 'duration' | { readonly digits: number };

export interface SheetEntry {
  readonly name: string;
  readonly part: string;
  readonly isHidden: boolean;
}

export interface Workbook {
  readonly archive: Archive;
  readonly part: string;
  /** The sheets that have cells, and not those of one chart. */
  readonly sheets: readonly SheetEntry[];
  /** Whether days count from 1904, as Excel for the Macintosh once had them. */
  readonly is1904: boolean;
  readonly stylesPart: string | undefined;
  /** By the number of a cell's style. */
  readonly looks: readonly Look[];
  readonly strings: readonly string[];
}

type Pause = () => Promise<void>;

export const relationsPartOf = (part: string): string => part.replace(/[^/]*$/, '_rels/$&.rels');

/** The parts that a part refers to, each with the last word of its type. */
async function relationsOf(
  archive: Archive,
  part: string,
  pause: Pause,
): Promise<{ id: string; type: string; part: string }[]> {
  const relations: { id: string; type: string; part: string }[] = [];
  const open = (name: string, attributes: () => Attributes): void => {
    if (name !== 'Relationship') return;
    const { Id: id = '', Type = '', Target = '' } = attributes();
    const target = unescaped(Target.startsWith('/') ? Target.slice(1) : part.replace(/[^/]*$/, '') + Target);
    relations.push({ id, type: Type.replace(/.*\//, ''), part: target.replace(/[^/]+\/\.\.\/|(?<![^/])\.\//g, '') });
  };
  if (archive.has(relationsPartOf(part))) await readXml(archive, relationsPartOf(part), { open }, pause);
  return relations;
}

/** The formats that have a number and no code. Those from 27 are East Asian, and those from 71 Thai. */
function builtInLook(id: number): Look {
  const isIn = (...ranges: [number, number][]): boolean => ranges.some(([first, last]) => id >= first && id <= last);
  if (id === 49) return 'text';
  if (id === 22 || id === 77) return 'timestamp';
  if (id === 46 || id === 79) return 'duration';
  if (isIn([18, 21], [32, 33], [45, 47], [75, 80])) return 'clock';
  return isIn([14, 17], [27, 36], [50, 58], [71, 74], [81, 81]) ? 'date' : 'number';
}

function lookOf(code: string): Look {
  const [first] = code.replace(/"[^"]*"|[\\_*]./g, '').split(';');
  if (code === '@') return 'text';
  if (/^00+$/.test(code)) return { digits: code.length };
  if (/\[(h+|m+|s+)\]/i.test(first)) return 'duration';
  const letters = first.replace(/\[[^\]]*\]|General|AM\/PM|A\/P/gi, '');
  const hasClock = /[hs]/i.test(letters);
  if (/[yd]|mmm/i.test(letters)) return hasClock ? 'timestamp' : 'date';
  return hasClock ? 'clock' : /m/i.test(letters) ? 'date' : 'number';
}

async function looksOf(archive: Archive, part: string, pause: Pause): Promise<Look[]> {
  const [codes, looks] = [new Map<number, string>(), [] as Look[]];
  let section = '';
  const open = (name: string, attributes: () => Attributes): void => {
    if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) section = name;
    const id = name === 'numFmt' || name === 'xf' ? Number(attributes().numFmtId ?? 0) : 0;
    if (name === 'numFmt' && section === 'numFmts') codes.set(id, unescaped(attributes().formatCode ?? ''));
    if (name !== 'xf' || section !== 'cellXfs') return;
    const look = codes.has(id) ? lookOf(codes.get(id)!) : builtInLook(id);
    looks.push(look === 'number' && /^(1|true)$/.test(attributes().quotePrefix ?? '') ? 'text' : look);
  };
  await readXml(archive, part, { open }, pause);
  return looks;
}

async function stringsOf(archive: Archive, part: string, pause: Pause): Promise<string[]> {
  const [strings, rich] = [[] as string[], new RichText()];
  const close = (name: string, text: string): void => {
    if (name === 'si') strings.push(rich.text ?? '');
    else rich.close(name, text);
  };
  await readXml(archive, part, { open: name => rich.open(name), close }, pause);
  return strings;
}

/** Reads all of a workbook but its sheets. */
export async function workbookOf(archive: Archive, pause: Pause): Promise<Workbook> {
  const part = (await relationsOf(archive, '', pause)).find(({ type }) => type === 'officeDocument')?.part;
  if (part?.endsWith('.bin')) throw notAWorkbook(archive.file, 'a binary .xlsb workbook. Save it as .xlsx.');
  const relations = part ? await relationsOf(archive, part, pause) : [];
  const partOf = (wanted: string): string | undefined => relations.find(({ type }) => type === wanted)?.part;
  if (!part || !partOf('worksheet'))
    throw notAWorkbook(archive.file, 'a zip file with no Excel sheet. Save it as .xlsx.');
  const sheets: SheetEntry[] = [];
  let is1904 = false;
  const open = (name: string, attributes: () => Attributes): void => {
    if (name === 'workbookPr') is1904 ||= /^(1|true)$/.test(attributes().date1904 ?? '');
    if (name !== 'sheet') return;
    const { name: title = '', state = 'visible', ...others } = attributes();
    const id = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
    const found = relations.find(each => each.id === id && each.type === 'worksheet');
    if (found) sheets.push({ name: unescaped(title), part: found.part, isHidden: state !== 'visible' });
  };
  await readXml(archive, part, { open }, pause);
  const [stylesPart, stringsPart] = [partOf('styles'), partOf('sharedStrings')];
  const looks = stylesPart ? await looksOf(archive, stylesPart, pause) : [];
  const strings = stringsPart && archive.has(stringsPart) ? await stringsOf(archive, stringsPart, pause) : [];
  return { archive, part, sheets, is1904, stylesPart, looks, strings };
}
