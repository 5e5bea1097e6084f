import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { fieldWriterOf } from '../record/field-text.js';
import type { FormatOptions } from '../record/options.js';
import type { MapValue, Value } from '../value.js';
import { XmlLayout } from './members.js';
import { XML_NAME } from './parse.js';

const NAME = new RegExp(`^${XML_NAME}$`);
const ESCAPES: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };

const escapeChar = (char: string): string => ESCAPES[char] ?? `&#x${char.charCodeAt(0).toString(16)};`;
const escapeText = (text: string): string => text.replace(/[<&\r]|(?<=^|\])>/g, escapeChar);
const escapeAttribute = (text: string): string => text.replace(/[<&"\t\n\r]/g, escapeChar);

type Member = readonly [name: string, type: T.DataType, value: Value];

function membersOf(type: T.StructType | T.MapType, value: Value): Member[] {
  if (type.kind === 'struct')
    return type.fields.map(({ name, dataType }, i) => [name, dataType, (value as Value[])[i]]);
  const { keys, values } = value as MapValue;
  return keys.map((key, i) => [`${key}`, type.valueType, values[i]]);
}

/** Writes structs as XML elements. */
export class XmlWriter {
  private readonly layout: XmlLayout;
  private readonly indent: string;
  private readonly validates: boolean;
  private readonly writers = new Map<T.DataType, (value: Value) => string>();

  constructor(private readonly options: FormatOptions) {
    this.layout = new XmlLayout(options);
    this.indent = options.get('indent') ?? '    ';
    this.validates = options.flag('validateName', true);
  }

  /** A row, in the element that the `rowTag` option names. */
  row(type: T.StructType, value: Value, depth = 0): string {
    const text = this.element([this.options.get('rowTag') ?? 'ROW', type, value], depth);
    return this.indent ? text : `${text}\n`;
  }

  private newline(depth: number): string {
    return this.indent && `\n${this.indent.repeat(depth)}`;
  }

  private checked(name: string): string {
    if (!this.validates || NAME.test(name)) return name;
    throw new SparkError(
      'INVALID_XML_NAME',
      `'${name}' is not an XML name. Rename the field, or set validateName to false.`,
    );
  }

  private text([, type, value]: Member): string {
    if (value === null) return this.layout.nullValue!;
    if (!this.writers.has(type)) this.writers.set(type, fieldWriterOf(type, this.options));
    return this.writers.get(type)!(value);
  }

  private isWritten([, , value]: Member): boolean {
    return value !== null || this.layout.nullValue !== undefined;
  }

  /** The members that stand for one: an array is its elements, each under the array's name. */
  private repeated(member: Member): Member[] {
    const [name, type, value] = member;
    const members =
      type.kind === 'array' && value !== null
        ? (value as Value[]).map((item): Member => [name, type.elementType, item])
        : [member];
    return members.filter(item => this.isWritten(item));
  }

  private element(member: Member, depth: number): string {
    const [name, type, value] = member;
    const tag = this.checked(name);
    if (value === null || !T.isNested(type)) return `<${tag}>${escapeText(this.text(member))}</${tag}>`;
    const { attributePrefix, valueTag } = this.layout;
    const members: Member[] =
      type.kind === 'struct' || type.kind === 'map'
        ? membersOf(type, value)
        : [[this.options.get('arrayElementName') ?? 'item', type, value]];
    let [attributes, content, hasChildren] = ['', '', false];
    for (const inner of members.flatMap(item => this.repeated(item))) {
      if (inner[0] === valueTag) content += escapeText(this.text(inner));
      else if (attributePrefix && inner[0].startsWith(attributePrefix)) {
        attributes += ` ${this.checked(inner[0].slice(attributePrefix.length))}="${escapeAttribute(this.text(inner))}"`;
      } else {
        content += this.newline(depth + 1) + this.element(inner, depth + 1);
        hasChildren = true;
      }
    }
    return content
      ? `<${tag}${attributes}>${content}${hasChildren ? this.newline(depth) : ''}</${tag}>`
      : `<${tag}${attributes}/>`;
  }
}
