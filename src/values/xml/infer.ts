import * as T from '../../types/index.js';
import { readDouble, timestampInferrerOf } from '../record/field-text.js';
import { decimalTypeOfText, mergedStruct, mergeInferred } from '../record/inferred-type.js';
import type { FormatOptions } from '../record/options.js';
import { hasElements, XmlLayout } from './members.js';
import type { XmlNode } from './parse.js';
import { xmlFieldReaderOf } from './read.js';

/** Merges the types of two occurrences of an element, one of which may be repeated or have attributes. */
function mergeXmlTypes(a: T.DataType, b: T.DataType, valueTag: string): T.DataType {
  const merge = (left: T.DataType, right: T.DataType): T.DataType => mergeXmlTypes(left, right, valueTag);
  if (a.kind === 'null' || b.kind === 'null') return mergeInferred(a, b);
  if (a.kind === 'array' || b.kind === 'array') {
    const [left, right] = [a, b].map(type => (type.kind === 'array' ? type.elementType : type));
    return new T.ArrayType(merge(left, right));
  }
  if (a.kind !== 'struct') return b.kind === 'struct' ? merge(b, a) : mergeInferred(a, b);
  if (b.kind === 'struct') return mergedStruct([...a.fields, ...b.fields], merge);
  const hasValue = a.fields.some(({ name }) => name === valueTag);
  return hasValue ? mergedStruct([...a.fields, T.field(valueTag, b)], merge) : T.STRING;
}

/** Infers the type of a row's element. Merge several with `mergeXmlTypes`, and finish with `settleInferred`. */
export function xmlInferrerOf(options: FormatOptions): (element: XmlNode) => T.StructType {
  const layout = new XmlLayout(options);
  const [infers, prefersDecimal, prefersDate] = [
    options.flag('inferSchema', true),
    options.flag('prefersDecimal'),
    options.flag('preferDate', true),
  ];
  const [readLong, readDate] = [T.LONG, T.DATE].map(type => xmlFieldReaderOf(type, options));
  const timestampType = timestampInferrerOf(options, xmlFieldReaderOf);

  function textType(text: string | null): T.DataType {
    if (!text) return T.NULL;
    if (!infers) return T.STRING;
    if (readLong(text) !== undefined) return T.LONG;
    const decimal = prefersDecimal && decimalTypeOfText(text);
    if (decimal) return decimal;
    if (readDouble(text) !== undefined && !/[df]$/i.test(text)) return T.DOUBLE;
    if (/^(true|false)$/i.test(text)) return T.BOOLEAN;
    if (prefersDate && readDate(text) !== undefined) return T.DATE;
    return timestampType(text) ?? T.STRING;
  }

  function nodeType(node: XmlNode): T.DataType {
    const isPlain = !hasElements(node) && layout.membersOf(node).every(([, member]) => member.kind === 'text');
    return isPlain ? textType(layout.textOf(node)) : structType(node);
  }

  function structType(element: XmlNode): T.StructType {
    const fields = layout.membersOf(element).map(([name, node]) => T.field(name, nodeType(node)));
    return mergedStruct(fields, repeated);
  }

  function repeated(a: T.DataType, b: T.DataType): T.DataType {
    return new T.ArrayType(mergeXmlTypes(a.kind === 'array' ? a.elementType : a, b, layout.valueTag));
  }

  return structType;
}
