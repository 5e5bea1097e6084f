/** `{ ...node, ...fields }` for code that every query runs. V8 spreads slowly where it meets objects of many shapes. */
export const copyWith = <Node extends object, const Fields extends object>(node: Node, fields: Fields): Node & Fields =>
  Object.assign({}, node, fields);

/** A node with some fields replaced, or the same node when none differs. */
export function withFields<Node extends object>(node: Node, fields: Partial<Node>): Node {
  for (const key in fields) if (fields[key] !== node[key]) return copyWith(node, fields);
  return node;
}
