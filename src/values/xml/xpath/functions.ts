import { localName } from '../parse.js';
import { AXES } from './axes.js';
import { asBoolean, asNodes, asNumber, asString, nodeText, type XPathContext, type XPathValue } from './values.js';

/** The fewest and the most arguments, and the implementation. An optional only argument defaults to the node. */
type XPathFunction = readonly [
  fewest: number,
  most: number,
  apply: (args: XPathValue[], context: XPathContext) => XPathValue,
];

const onStrings = (fewest: number, most: number, apply: (texts: string[]) => XPathValue): XPathFunction => [
  fewest,
  most,
  args => apply(args.map(asString)),
];
const onNumber = (apply: (value: number) => number): XPathFunction => [1, 1, ([value]) => apply(asNumber(value))];
const nameOf = ([nodes]: XPathValue[]): string => asNodes(nodes)[0]?.name ?? '';

function substring([text, start, length]: XPathValue[]): string {
  const first = Math.round(asNumber(start));
  const end = length === undefined ? Number.POSITIVE_INFINITY : first + Math.round(asNumber(length));
  return end > first ? asString(text).slice(Math.max(first - 1, 0), Math.max(end - 1, 0)) : '';
}

function hasLanguage([wanted]: XPathValue[], { node }: XPathContext): boolean {
  const declared = AXES.get('ancestor-or-self')!(node)
    .flatMap(({ attributes }) => attributes)
    .find(({ name }) => name === 'xml:lang');
  return `${declared?.value}-`.toLowerCase().startsWith(`${asString(wanted).toLowerCase()}-`);
}

/** The core library of XPath 1.0. Spark's parser knows neither ids nor namespaces. */
export const FUNCTIONS: Readonly<Record<string, XPathFunction>> = {
  last: [0, 0, (_, { size }) => size],
  position: [0, 0, (_, { position }) => position],
  count: [1, 1, ([nodes]) => asNodes(nodes).length],
  id: [1, 1, () => []],
  name: [0, 1, nameOf],
  'local-name': [0, 1, args => localName(nameOf(args))],
  'namespace-uri': [0, 1, () => ''],
  string: onStrings(0, 1, ([text]) => text),
  concat: onStrings(2, Number.POSITIVE_INFINITY, texts => texts.join('')),
  'starts-with': onStrings(2, 2, ([text, part]) => text.startsWith(part)),
  contains: onStrings(2, 2, ([text, part]) => text.includes(part)),
  'substring-before': onStrings(2, 2, ([text, part]) => text.slice(0, Math.max(text.indexOf(part), 0))),
  'substring-after': onStrings(2, 2, ([text, part]) =>
    text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
  ),
  substring: [2, 3, substring],
  'string-length': onStrings(0, 1, ([text]) => text.length),
  'normalize-space': onStrings(0, 1, ([text]) =>
    text
      .split(/[ \t\n\r]+/)
      .filter(Boolean)
      .join(' '),
  ),
  translate: onStrings(3, 3, ([text, from, to]) =>
    text.replace(/./gs, char => (from.includes(char) ? to.charAt(from.indexOf(char)) : char)),
  ),
  boolean: [1, 1, ([value]) => asBoolean(value)],
  not: [1, 1, ([value]) => !asBoolean(value)],
  true: [0, 0, () => true],
  false: [0, 0, () => false],
  lang: [1, 1, hasLanguage],
  number: [0, 1, ([value]) => asNumber(value)],
  sum: [1, 1, ([nodes]) => asNodes(nodes).reduce((sum, node) => sum + asNumber(nodeText(node)), 0)],
  floor: onNumber(Math.floor),
  ceiling: onNumber(Math.ceil),
  round: onNumber(Math.round),
};
