import { trimSpaces } from '../number/trim.js';
import type { FormatOptions } from '../record/options.js';
import { isNamespaceDeclaration, localName, type XmlNode } from './parse.js';

/** How the parts of an element are named as fields. */
export class XmlLayout {
  readonly attributePrefix: string;
  /** The field for an element's own text. */
  readonly valueTag: string;
  readonly nullValue: string | undefined;
  private readonly trims: boolean;
  private readonly hasAttributes: boolean;
  private readonly dropsPrefixes: boolean;

  constructor(options: FormatOptions) {
    this.attributePrefix = options.get('attributePrefix') ?? '_';
    this.valueTag = options.get('valueTag') ?? '_VALUE';
    if (this.valueTag === '' || this.valueTag === this.attributePrefix) {
      throw options.invalid('valueTag', 'a name other than the attribute prefix');
    }
    this.nullValue = options.get('nullValue');
    this.trims = options.flag('ignoreSurroundingSpaces', true);
    this.hasAttributes = !options.flag('excludeAttribute');
    this.dropsPrefixes = options.flag('ignoreNamespace');
  }

  /** An element's attributes, child elements and texts, each with the name of its field. */
  membersOf({ attributes, children }: XmlNode): [name: string, node: XmlNode][] {
    const nameOf = ({ name }: XmlNode): string => (this.dropsPrefixes ? localName(name) : name);
    const members: [string, XmlNode][] = [];
    for (const node of attributes) {
      if (this.hasAttributes && !(this.dropsPrefixes && isNamespaceDeclaration(node)))
        members.push([this.attributePrefix + nameOf(node), node]);
    }
    for (const node of children) {
      if (node.kind === 'element') members.push([nameOf(node), node]);
      else if (node.kind === 'text' && /\S/.test(node.value)) members.push([this.valueTag, node]);
    }
    return members;
  }

  /** The text in a node, with any elements in it written out, or null for the null value. */
  textOf(node: XmlNode): string | null {
    const text = this.trims ? trimSpaces(innerText(node)) : innerText(node);
    return text === this.nullValue ? null : text;
  }
}

export const hasElements = (node: XmlNode): boolean => node.children.some(child => child.kind === 'element');

function innerText(node: XmlNode): string {
  if (node.kind !== 'element') return node.kind === 'text' || node.kind === 'attribute' ? node.value : '';
  const outerText = (child: XmlNode): string => {
    if (child.kind !== 'element') return innerText(child);
    const attributes = child.attributes.map(({ name, value }) => ` ${name}="${value}"`).join('');
    return `<${child.name}${attributes}>${innerText(child)}</${child.name}>`;
  };
  return node.children.map(outerText).join('');
}

export const rootElement = (document: XmlNode | undefined): XmlNode | undefined =>
  document?.children.find(child => child.kind === 'element');
