import { mixed } from '../../columns/bytes.js';

interface Node<Item> {
  readonly item: Item;
  readonly priority: number;
  weight: number;
  /** The weight of this node and all below it. */
  total: number;
  left?: Node<Item>;
  right?: Node<Item>;
}

function counted<Item>(node: Node<Item>): Node<Item> {
  node.total = node.weight + (node.left?.total ?? 0) + (node.right?.total ?? 0);
  return node;
}

/** All of `a`'s items come before `b`'s. */
function joined<Item>(a: Node<Item> | undefined, b: Node<Item> | undefined): Node<Item> | undefined {
  if (!a || !b) return a ?? b;
  if (a.priority > b.priority) a.right = joined(a.right, b);
  else b.left = joined(a, b.left);
  return counted(a.priority > b.priority ? a : b);
}

/** Items in order, each as often as its weight, in a treap. A change or a look-up by rank takes logarithmic time. */
export class RankedSet<Item> {
  private root?: Node<Item>;
  private made = 0;

  constructor(private readonly compare: (a: Item, b: Item) => number) {}

  get total(): number {
    return this.root?.total ?? 0;
  }

  /** A negative weight takes the item out again. */
  add(item: Item, weight: number): void {
    if (weight !== 0) this.root = this.changed(this.root, item, weight);
  }

  /** The item at a rank, counted from 0. */
  at(rank: number): Item {
    for (let [node, left] = [this.root!, rank]; ; ) {
      const before = node.left?.total ?? 0;
      if (left < before) node = node.left!;
      else if (left < before + node.weight || !node.right) return node.item;
      else {
        left -= before + node.weight;
        node = node.right;
      }
    }
  }

  private changed(node: Node<Item> | undefined, item: Item, weight: number): Node<Item> | undefined {
    if (!node)
      return { item, priority: mixed(++this.made) >> 2, weight, total: weight, left: undefined, right: undefined };
    const order = this.compare(item, node.item);
    if (order === 0) {
      node.weight += weight;
      return node.weight > 0 ? counted(node) : joined(node.left, node.right);
    }
    const child = this.changed(order < 0 ? node.left : node.right, item, weight);
    const rises = child !== undefined && child.priority > node.priority;
    if (order < 0) node.left = rises ? child.right : child;
    else node.right = rises ? child.left : child;
    if (!rises) return counted(node);
    if (order < 0) child.right = counted(node);
    else child.left = counted(node);
    return counted(child);
  }
}
