import * as T from '../../types/index.js';
import { doubleToInteger, INT_RANGE } from '../../values/number/integer.js';
import { settleInferred } from '../../values/record/inferred-type.js';
import { malformedRecord, recordReader } from '../../values/record/record.js';
import type { Value } from '../../values/value.js';
import { xmlInferrerOf } from '../../values/xml/infer.js';
import { rootElement } from '../../values/xml/members.js';
import { parseXml, type XmlNode } from '../../values/xml/parse.js';
import { xmlReaderOf } from '../../values/xml/read.js';
import { XmlWriter } from '../../values/xml/write.js';
import { compileXPath } from '../../values/xml/xpath/compile.js';
import { asBoolean, asNodes, asNumber, asString, type XPathValue } from '../../values/xml/xpath/values.js';
import { type BoundScalar, type CallSite, type FunctionDefinition, lastResult, scalar } from '../definition.js';
import { firstArgumentOnly, optionsIn, sampleIn, structTypeIn, undroppingOptions } from './arguments.js';

/** A query often takes several parts of one text, which is then parsed once. */
const documentOf = lastResult((text: string): XmlNode => {
  const document = parseXml(text, 'document');
  if (!document) throw malformedRecord(text, 'XML', 'The xpath functions need a well-formed document.');
  return document;
});

function xpath(names: string[], type: string, what: string, convert: (value: XPathValue) => Value): FunctionDefinition {
  return scalar({
    names,
    signature: `xml: strict string, xpath: const strict string -> ${type}`,
    summary: `${what} that an XPath 1.0 expression finds in an XML text.`,
    nullable: true,
    bind: () => {
      const compile = lastResult(compileXPath);
      return {
        type: type === 'string' ? T.STRING : undefined,
        run: (text: string, path: string) => (text && path ? convert(compile(path)(documentOf(text))) : null),
      };
    },
  });
}

const asInt = (value: XPathValue): number => doubleToInteger(asNumber(value), INT_RANGE) as number;

function bindSchemaOfXml(call: CallSite): BoundScalar {
  const options = undroppingOptions(call, optionsIn(call, 1));
  const text = sampleIn(call);
  const element = rootElement(parseXml(text, 'record'));
  if (!element && options.mode() === 'FAILFAST')
    throw malformedRecord(text, 'XML', 'Give schema_of_xml a well-formed sample.');
  const inferred = element
    ? xmlInferrerOf(options)(element)
    : new T.StructType([T.field(options.corruptField, T.STRING)]);
  const { sql } = settleInferred(inferred) ?? new T.StructType();
  return { type: T.STRING, run: () => sql };
}

export const xmlFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['from_xml'],
    signature: 'xmlStr: strict string, schema: any, options?: any -> struct',
    summary: 'The struct in an XML element, read with a schema.',
    display: firstArgumentOnly,
    nullable: true,
    bind: call => {
      const type = structTypeIn(call, 1);
      const read = recordReader(xmlReaderOf, type, undroppingOptions(call, optionsIn(call, 2)));
      return { type, run: (text: string) => read(rootElement(parseXml(text, 'record')), text)! };
    },
  }),
  scalar({
    names: ['to_xml'],
    signature: 'expr: struct, options?: any -> string',
    summary: 'A struct as an XML element.',
    display: firstArgumentOnly,
    nullable: true,
    bind: call => {
      const writer = new XmlWriter(optionsIn(call, 1));
      return { run: (row: Value) => writer.row(call.types[0] as T.StructType, row) };
    },
  }),
  scalar({
    names: ['schema_of_xml'],
    signature: 'xml: strict string, options?: any -> string',
    summary: 'The type of a constant XML element, as SQL writes it.',
    display: firstArgumentOnly,
    nullable: false,
    bind: bindSchemaOfXml,
  }),
  xpath(['xpath'], 'array<string>', 'The values of the texts and attributes', value =>
    asNodes(value).map(node => (node.kind === 'element' || node.kind === 'document' ? null : node.value)),
  ),
  xpath(['xpath_string'], 'string', 'The text of the first node', asString),
  xpath(['xpath_boolean'], 'boolean', 'Whether there is a node, or the truth value,', asBoolean),
  xpath(['xpath_double', 'xpath_number'], 'double', 'The number, or else NaN,', asNumber),
  xpath(['xpath_float'], 'float', 'The number, or else NaN,', value => Math.fround(asNumber(value))),
  xpath(['xpath_long'], 'bigint', 'The whole number, or else 0,', value => doubleToInteger(asNumber(value))),
  xpath(['xpath_int'], 'int', 'The whole number, or else 0,', asInt),
  xpath(['xpath_short'], 'smallint', 'The whole number, or else 0,', value => (asInt(value) << 16) >> 16),
];
