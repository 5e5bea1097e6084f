import { cannotAppend } from '../errors.js';
import { relationsPartOf } from './workbook.js';
import { escaped } from './xml.js';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPES = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const CONTENT_TYPES = '[Content_Types].xml';
export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;

const relations = (...items: string[]): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
const relation = (id: string, type: string, target: string): string =>
  `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
const override = (part: string, type: string): string =>
  `<Override PartName="/${part}" ContentType="${TYPES}.${type}+xml"/>`;
const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/><family val="2"/></font>`;
const PLAIN_STYLE = 'numFmtId="0" fontId="0" fillId="0" borderId="0"';

/** A workbook with no sheets. */
const EMPTY = {
  [CONTENT_TYPES]:
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    '<Default Extension="xml" ContentType="application/xml"/>' +
    `${override('xl/workbook.xml', 'sheet.main')}${override('xl/styles.xml', 'styles')}</Types>`,
  '_rels/.rels': relations(relation('rId1', 'officeDocument', 'xl/workbook.xml')),
  'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets></sheets></workbook>`,
  'xl/_rels/workbook.xml.rels': relations(relation('rId1', 'styles', 'styles.xml')),
  'xl/styles.xml':
    `<styleSheet xmlns="${MAIN}"><fonts count="1">${font('')}</fonts>` +
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
    `<cellStyleXfs count="1"><xf ${PLAIN_STYLE}/></cellStyleXfs><cellXfs count="1"><xf ${PLAIN_STYLE} xfId="0"/></cellXfs>` +
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
};

/** How a cell looks. */
export interface Style {
  readonly format?: string;
  readonly isBold?: boolean;
  readonly isRight?: boolean;
  readonly isWrapped?: boolean;
  /** Whether the text stays text even when someone edits the cell. */
  readonly isQuoted?: boolean;
}

/** The parts that list a workbook's sheets and styles. They are only added to, so all else in an old workbook stays. */
export class Parts {
  private readonly styles = new Map<string, number>();

  constructor(
    /** By their names. */
    readonly texts = new Map(Object.entries(EMPTY).map(([name, text]) => [name, DECLARATION + text])),
    private readonly workbookPart = 'xl/workbook.xml',
    private readonly stylesPart = 'xl/styles.xml',
    private readonly file = '',
  ) {}

  static namesIn(workbookPart: string, stylesPart: string): string[] {
    return [CONTENT_TYPES, workbookPart, relationsPartOf(workbookPart), stylesPart];
  }

  /** Lists a new sheet, and gives the name of its part. */
  addSheet(name: string, isTaken: (part: string) => boolean): string {
    const { workbookPart } = this;
    const folder = workbookPart.replace(/[^/]*$/, '');
    let number = this.highest(workbookPart, 'sheetId') + 1;
    while (isTaken(`${folder}worksheets/sheet${number}.xml`)) number++;
    const [id, target] = [`rIdSheet${number}`, `worksheets/sheet${number}.xml`];
    const space = this.texts.get(workbookPart)!.match(/<workbook [^>]*xmlns:r=/) ? '' : ` xmlns:r="${RELATIONS}"`;
    this.add(
      workbookPart,
      'sheets',
      'sheet',
      `<sheet${space} name="${escaped(name)}" sheetId="${number}" r:id="${id}"/>`,
    );
    this.add(relationsPartOf(workbookPart), 'Relationships', 'Relationship', relation(id, 'worksheet', target));
    this.add(CONTENT_TYPES, 'Types', 'Override', override(folder + target, 'worksheet'));
    return folder + target;
  }

  /** The number by which cells name a style. */
  styleOf(style: Style): number {
    const key = JSON.stringify(style);
    if (!this.styles.has(key)) this.styles.set(key, this.addStyle(style));
    return this.styles.get(key)!;
  }

  private addStyle({ format, isBold, isRight, isWrapped, isQuoted }: Style): number {
    const { stylesPart: part } = this;
    // The numbers below 164 are of built-in formats.
    const formatId = format ? Math.max(this.highest(part, 'numFmtId') + 1, 164) : 0;
    if (format) {
      const text = this.texts.get(part)!.replace(/<numFmts\b[^>]*\/>/, '');
      this.texts.set(
        part,
        text.includes('<numFmts') ? text : text.replace('<fonts', '<numFmts count="0"></numFmts>$&'),
      );
      this.add(part, 'numFmts', 'numFmt', `<numFmt numFmtId="${formatId}" formatCode="${escaped(format)}"/>`);
    }
    const fontId = isBold ? this.add(part, 'fonts', 'font', font('<b/>')) : 0;
    const flags = `${isQuoted ? ' quotePrefix="1"' : ''} applyNumberFormat="1" applyFont="1" applyAlignment="1"`;
    const alignment = isRight ? '<alignment horizontal="right"/>' : isWrapped ? '<alignment wrapText="1"/>' : '';
    const style = `<xf numFmtId="${formatId}" fontId="${fontId}" fillId="0" borderId="0" xfId="0"${flags}>${alignment}</xf>`;
    return this.add(part, 'cellXfs', 'xf', style);
  }

  private highest(part: string, attribute: string): number {
    const matches = [...this.texts.get(part)!.matchAll(new RegExp(`${attribute}=["'](\\d+)`, 'g'))];
    return matches.reduce((most, [, digits]) => Math.max(most, Number(digits)), 0);
  }

  /** Puts an item at the end of a list, and gives its place there. */
  private add(part: string, list: string, item: string, xml: string): number {
    const text = this.texts.get(part)!;
    const match = new RegExp(`(<${list}\\b[^>]*>)(.*?)(?=</${list}>)`, 's').exec(text);
    if (!match) throw cannotAppend(this.file, `its part ${part} is written in an unusual way`);
    const count = match[2].match(new RegExp(`<${item}[\\s/>]`, 'g'))?.length ?? 0;
    const longer = match[1].replace(/\bcount="\d+"/, `count="${count + 1}"`) + match[2] + xml;
    this.texts.set(part, text.slice(0, match.index) + longer + text.slice(match.index + match[0].length));
    return count;
  }
}
