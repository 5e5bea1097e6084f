import * as T from '../../types/index.js';
import { dateParser } from '../datetime/pattern/parse.js';
import { type FieldReader, fieldReaderOf } from '../record/field-text.js';
import type { FormatOptions } from '../record/options.js';
import { mapOfEntries, nullFields, type ReadRecord, type RecordReaderOf } from '../record/record.js';
import type { Value } from '../value.js';
import { hasElements, XmlLayout } from './members.js';
import type { XmlNode } from './parse.js';

/** Gives `undefined` for a node that does not fit. */
type Converter = (node: XmlNode) => Value | undefined;

/** Turns a row's element, or `undefined` for text that did not parse, into a struct. */
export const xmlReaderOf: RecordReaderOf<XmlNode | undefined> = (type, options) => {
  const read = structReader(type, new XmlLayout(options), options);
  return element => (element ? read(element) : { value: nullFields(type), malformed: true });
};

function structReader(type: T.StructType, layout: XmlLayout, options: FormatOptions): (element: XmlNode) => ReadRecord {
  const places = new Map(type.fields.map(({ name }, index) => [name, index]));
  const wildcard = places.get(options.get('wildcardColName') ?? 'xs_any');
  const converters = type.fields.map(field => converterOf(field.dataType, layout, options));
  return element => {
    const row = nullFields(type);
    for (const [name, node] of layout.membersOf(element)) {
      const isWild = !places.has(name) && node.kind === 'element';
      const place = isWild ? wildcard : places.get(name);
      if (place === undefined) continue;
      const value = converters[place](isWild ? { ...element, children: [node] } : node);
      if (value === undefined && node.kind === 'attribute') return { value: nullFields(type), malformed: true };
      // Spark reads no further than the first element that does not fit.
      if (value === undefined) return { value: row, malformed: true };
      if (type.fields[place].dataType.kind !== 'array') row[place] = value;
      else if (row[place] === null) row[place] = [value];
      else (row[place] as Value[]).push(value);
    }
    return { value: row, malformed: false };
  };
}

/** An array is made of repeated elements, so its converter is that of one of them. */
function converterOf(type: T.DataType, layout: XmlLayout, options: FormatOptions): Converter {
  if (type.kind === 'array') return converterOf(type.elementType, layout, options);
  if (type.kind === 'struct') {
    const read = structReader(type, layout, options);
    return node => {
      const { value, malformed } = read(node);
      return malformed ? undefined : value;
    };
  }
  if (type.kind === 'map') {
    const convert = converterOf(type.valueType, layout, options);
    return node => {
      const entries = layout.membersOf(node).map(([name, member]) => [name, convert(member)] as const);
      if (entries.some(([, value]) => value === undefined)) return undefined;
      return node.children.length ? mapOfEntries(new Map(entries as [string, Value][])) : null;
    };
  }
  if (type.kind === 'string') return node => layout.textOf(node);
  const read = xmlFieldReaderOf(type, options);
  return node => {
    const text = layout.textOf(node);
    if (hasElements(node)) return undefined;
    return text === null || (text === '' && node.kind !== 'attribute') ? null : read(text);
  };
}

export function xmlFieldReaderOf(type: T.DataType, options: FormatOptions): FieldReader {
  if (type.kind === 'date') return dateParser(options.get('dateFormat') ?? 'yyyy-MM-dd');
  const read = fieldReaderOf(type, options);
  if (type.kind === 'boolean') return text => (text === '1' || text === '0' ? text === '1' : read(text));
  // Where Java cannot read the whole of a number, Spark takes the part that it starts with.
  return T.isFloating(type) ? text => read(text) ?? read(/^-?[\d,]*\.?\d*/.exec(text)![0].replaceAll(',', '')) : read;
}
