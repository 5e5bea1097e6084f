import { isNamespaceDeclaration, type XmlNode } from '../parse.js';

/** The nodes that lie in one direction from a node, the nearest first. */
export type Axis = (node: XmlNode) => XmlNode[];

function subtree(node: XmlNode, into: XmlNode[] = []): XmlNode[] {
  into.push(node);
  for (const child of node.children) subtree(child, into);
  return into;
}

const lineage: Axis = node => (node.parent ? [node, ...lineage(node.parent)] : [node]);
const siblings: Axis = node => (node.kind === 'attribute' ? [] : (node.parent?.children ?? []));
const laterSiblings: Axis = node => siblings(node).filter(({ order }) => order > node.order);
const earlierSiblings: Axis = node =>
  siblings(node)
    .filter(({ order }) => order < node.order)
    .reverse();

export const rootOf = (node: XmlNode): XmlNode => lineage(node).at(-1)!;

export const AXES: ReadonlyMap<string, Axis> = new Map<string, Axis>([
  ['self', node => [node]],
  ['child', node => node.children],
  ['parent', node => (node.parent ? [node.parent] : [])],
  ['attribute', node => node.attributes.filter(attribute => !isNamespaceDeclaration(attribute))],
  ['namespace', node => node.attributes.filter(isNamespaceDeclaration)],
  ['descendant', node => subtree(node).slice(1)],
  ['descendant-or-self', node => subtree(node)],
  ['ancestor', node => lineage(node).slice(1)],
  ['ancestor-or-self', lineage],
  ['following-sibling', laterSiblings],
  ['preceding-sibling', earlierSiblings],
  [
    'following',
    node =>
      lineage(node)
        .flatMap(laterSiblings)
        .flatMap(later => subtree(later)),
  ],
  [
    'preceding',
    node =>
      lineage(node)
        .flatMap(earlierSiblings)
        .flatMap(earlier => subtree(earlier).reverse()),
  ],
]);
