import { checkNesting, checkValueLength } from '../../errors/limits.js';

// A DOM library and an XPath library would add a fifth to the bundle, so the little that Spark needs is written here.
// Nothing outside the text is ever read: an external entity stands for no text.

export interface XmlNode {
  readonly kind: 'document' | 'element' | 'attribute' | 'text' | 'comment' | 'processing-instruction';
  /** With its prefix, if it has one. */
  readonly name: string;
  /** Empty for a document or an element. */
  value: string;
  readonly attributes: XmlNode[];
  readonly children: XmlNode[];
  readonly parent: XmlNode | undefined;
  /** Grows in the order of the document. */
  readonly order: number;
}

/** A name without its prefix. */
export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export const isNamespaceDeclaration = ({ name }: XmlNode): boolean => name === 'xmlns' || name.startsWith('xmlns:');

export const XML_NAME = '[A-Za-z_:\\u00c0-\\ufffd][\\w.:\\u00b7\\u00c0-\\ufffd-]*';

const QUOTED = `(?:"[^"]*"|'[^']*')`;
const START_TAG = new RegExp(`<(${XML_NAME})`, 'y');
const ATTRIBUTE = new RegExp(`\\s+(${XML_NAME})\\s*=\\s*(?:"([^"<]*)"|'([^'<]*)')`, 'y');
const INSTRUCTION = new RegExp(`<\\?(${XML_NAME})(?:\\s+(?!\\s)(.*?))?\\?>`, 'sy');
const DOCTYPE = new RegExp(`<!DOCTYPE\\s(?:[^"'[>]|${QUOTED})*(?:\\[((?:[^"'\\]]|${QUOTED})*)\\]\\s*)?>`, 'y');
const ENTITY = new RegExp(`<!ENTITY\\s+(${XML_NAME})\\s+(${QUOTED})?`, 'g');
const FORBIDDEN = /[^\t\n\r -\ufffd]/;
const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const MAX_EXPANSIONS = 64_000;

/**
 * The document in a text, or `undefined` when it is not well formed. A `record` is read as a row of data is: what
 * follows its root element is ignored, and so are the entities that it declares.
 */
export function parseXml(text: string, kind: 'document' | 'record'): XmlNode | undefined {
  return FORBIDDEN.test(text) ? undefined : new XmlParser(text.replace(/\r\n?/g, '\n'), kind === 'record').document();
}

class XmlParser {
  private at = 0;
  private count = 0;
  private expansions = 0;
  private expanded = 0;
  private failed = false;
  private readonly entities = new Map<string, string>();

  constructor(
    private readonly text: string,
    private readonly isRecord: boolean,
  ) {}

  document(): XmlNode | undefined {
    const document = this.node('document', '', '', undefined);
    this.match(/<\?xml\s[^?]*\?>/y);
    this.miscellany(document);
    for (const [, name, value = '""'] of this.match(DOCTYPE)?.[1]?.matchAll(ENTITY) ?? []) {
      if (!this.isRecord && !this.entities.has(name)) this.entities.set(name, value.slice(1, -1));
    }
    this.miscellany(document);
    if (!this.element(document, 1) || this.failed) return undefined;
    this.miscellany(document);
    return this.isRecord || this.at === this.text.length ? document : undefined;
  }

  private match(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at;
    const found = sticky.exec(this.text);
    if (found) this.at = sticky.lastIndex;
    return found;
  }

  private node(kind: XmlNode['kind'], name: string, value: string, parent: XmlNode | undefined): XmlNode {
    const node: XmlNode = { kind, name, value, attributes: [], children: [], parent, order: this.count++ };
    (kind === 'attribute' ? parent?.attributes : parent?.children)?.push(node);
    return node;
  }

  private miscellany(document: XmlNode): void {
    while (this.match(/\s+/y) || this.remark(document));
  }

  /** A comment or a processing instruction. */
  private remark(parent: XmlNode): boolean {
    const comment = this.match(/<!--(.*?)--(>?)/sy);
    const instruction = comment ? null : this.match(INSTRUCTION);
    if (comment) this.node('comment', '', comment[1], parent);
    if (instruction) this.node('processing-instruction', instruction[1], instruction[2] ?? '', parent);
    if (comment?.[2] === '' || instruction?.[1].toLowerCase() === 'xml') this.failed = true;
    return Boolean(comment ?? instruction);
  }

  private element(parent: XmlNode, depth: number): boolean {
    const name = this.match(START_TAG)?.[1];
    if (name === undefined) return false;
    checkNesting(depth, 'The XML');
    const element = this.node('element', name, '', parent);
    for (let found = this.match(ATTRIBUTE); found; found = this.match(ATTRIBUTE)) {
      this.node('attribute', found[1], this.expand((found[2] ?? found[3]).replace(/[\t\n]/g, ' '), 0), element);
    }
    const { attributes } = element;
    if (attributes.length > 1 && new Set(attributes.map(node => node.name)).size < attributes.length) return false;
    const end = this.match(/\s*(\/?)>/y);
    if (!end || end[1]) return end !== null;
    while (!this.text.startsWith('</', this.at)) {
      if (!this.characters(element) && !this.remark(element) && !this.element(element, depth + 1)) return false;
    }
    return this.match(/<\/([^\s>]+)\s*>/y)?.[1] === name;
  }

  private characters(parent: XmlNode): boolean {
    const found = this.match(/([^<]+)|<!\[CDATA\[(.*?)\]\]>/sy);
    if (!found) return false;
    if (found[1]?.includes(']]>')) this.failed = true;
    const value = found[2] ?? this.expand(found[1], 0);
    const last = parent.children.at(-1);
    if (last?.kind === 'text') last.value += value;
    else if (value) this.node('text', '', value, parent);
    return true;
  }

  /** Text with its references replaced. */
  private expand(text: string, depth: number): string {
    if (!text.includes('&')) return text;
    checkNesting(depth, 'An XML entity');
    return text.replace(/&(?:#(\d+|x[\da-fA-F]+);|([^\s&;]+);)?/g, (_, number?: string, name: string = '') => {
      const replaced = number ? characterOf(number) : (PREDEFINED.get(name) ?? this.entity(name, depth));
      if (replaced === undefined) this.failed = true;
      return replaced ?? '';
    });
  }

  private entity(name: string, depth: number): string | undefined {
    const value = this.entities.get(name);
    if (value === undefined || ++this.expansions > MAX_EXPANSIONS) return undefined;
    this.expanded += value.length;
    checkValueLength(this.expanded, 'Expanding the XML entities');
    return this.expand(value, depth + 1);
  }
}

function characterOf(number: string): string | undefined {
  const code = Number(`0${number}`);
  const char = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  return FORBIDDEN.test(char) || !char.isWellFormed() ? undefined : char;
}
