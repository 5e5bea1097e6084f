import { SparkError } from '../../../errors/index.js';
import { decimalText, doubleToDecimal } from '../../number/decimal.js';
import type { XmlNode } from '../parse.js';

/** The four types of XPath 1.0. A set of nodes is in the order of the document. */
export type XPathValue = boolean | number | string | XmlNode[];

export interface XPathContext {
  readonly node: XmlNode;
  readonly position: number;
  readonly size: number;
}

export type XPath = (context: XPathContext) => XPathValue;

export function nodeText(node: XmlNode): string {
  if (node.kind !== 'element' && node.kind !== 'document') return node.value;
  return node.children
    .map(child => (child.kind === 'element' || child.kind === 'text' ? nodeText(child) : ''))
    .join('');
}

export function asString(value: XPathValue): string {
  if (Array.isArray(value)) return value.length ? nodeText(value[0]) : '';
  const decimal = typeof value === 'number' && `${value}`.includes('e') ? doubleToDecimal(value) : undefined;
  return decimal ? decimalText(decimal.unscaled, decimal.scale).replace(/(\.\d*[1-9])0+$/, '$1') : `${value}`;
}

export function asNumber(value: XPathValue): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = asString(value).trim();
  return /^-?(\d+(\.\d*)?|\.\d+)$/.test(text) ? Number(text) : Number.NaN;
}

export const asBoolean = (value: XPathValue): boolean => (Array.isArray(value) ? value.length > 0 : Boolean(value));

type Atom = Exclude<XPathValue, XmlNode[]>;

function equals(a: Atom, b: Atom): boolean {
  if (typeof a === 'boolean' || typeof b === 'boolean') return asBoolean(a) === asBoolean(b);
  return typeof a === 'number' || typeof b === 'number' ? asNumber(a) === asNumber(b) : a === b;
}

type Operator = (a: XPathValue, b: XPathValue) => XPathValue;

/** A comparison with a set of nodes holds if it holds for any of them. */
function comparison(test: (a: Atom, b: Atom) => boolean): Operator {
  const atoms = (value: XPathValue, other: XPathValue): Atom[] =>
    !Array.isArray(value) ? [value] : typeof other === 'boolean' ? [value.length > 0] : value.map(nodeText);
  return (left, right) => {
    const others = atoms(right, left);
    return atoms(left, right).some(a => others.some(b => test(a, b)));
  };
}

const ordering = (test: (a: number, b: number) => boolean): Operator =>
  comparison((a, b) => test(asNumber(a), asNumber(b)));

const arithmetic =
  (apply: (a: number, b: number) => number): Operator =>
  (a, b) =>
    apply(asNumber(a), asNumber(b));

/** The binary operators, from those that bind the least. */
export const OPERATORS: readonly Readonly<Record<string, Operator>>[] = [
  { or: (a, b) => asBoolean(a) || asBoolean(b) },
  { and: (a, b) => asBoolean(a) && asBoolean(b) },
  { '=': comparison(equals), '!=': comparison((a, b) => !equals(a, b)) },
  {
    '<': ordering((a, b) => a < b),
    '<=': ordering((a, b) => a <= b),
    '>': ordering((a, b) => a > b),
    '>=': ordering((a, b) => a >= b),
  },
  { '+': arithmetic((a, b) => a + b), '-': arithmetic((a, b) => a - b) },
  { '*': arithmetic((a, b) => a * b), div: arithmetic((a, b) => a / b), mod: arithmetic((a, b) => a % b) },
];

export function asNodes(value: XPathValue): XmlNode[] {
  if (Array.isArray(value)) return value;
  throw new SparkError('INVALID_XPATH', `The XPath gives the ${typeof value} ${value} where nodes are needed.`);
}

/** The nodes once each, in the order of the document. */
export const inDocumentOrder = (nodes: readonly XmlNode[]): XmlNode[] =>
  [...new Set(nodes)].sort((a, b) => a.order - b.order);
