/** What the choice of an order needs to know of some inner joins. Inputs are named by their places. */
export interface JoinGraph {
  readonly rows: readonly number[];
  /** The rows of each input's largest source, before any filter. */
  readonly baseRows: readonly number[];
  /** Sets of values that must all be equal, each with its input and about how many values it has. */
  readonly classes: readonly (readonly { readonly input: number; readonly distinct: number }[])[];
  /** Other conditions, with the inputs that they read and the share that they keep. */
  readonly filters: readonly { readonly inputs: readonly number[]; readonly share: number }[];
}

export interface JoinTree {
  readonly inputs: readonly number[];
  readonly rows: number;
  readonly sides?: readonly [JoinTree, JoinTree];
}

/** Joins that give fewer rows than this are all as good, so the written order decides. */
const CHEAP = 1000;
/** Every order of up to so many inputs is weighed. More are first joined greedily. */
const MAX_WEIGHED = 9;
/** What a row costs on the build side, beside one that probes. */
const BUILD_COST = 5;

/** Several keys between two inputs most likely name a row of the smaller together, and are not independent. */
function corrections({ classes, baseRows }: JoinGraph): { inputs: readonly number[]; share: number }[] {
  const byPair = new Map<string, { inputs: number[]; counts: number[] }>();
  for (const members of classes) {
    for (const [index, a] of members.entries()) {
      for (const b of members.slice(0, index)) {
        const inputs = [a.input, b.input].sort();
        if (a.input === b.input) continue;
        if (!byPair.has(`${inputs}`)) byPair.set(`${inputs}`, { inputs, counts: [] });
        byPair.get(`${inputs}`)!.counts.push(Math.max(a.distinct, b.distinct));
      }
    }
  }
  return [...byPair.values()].flatMap(({ inputs, counts }) => {
    const combinations = counts.reduce((product, count) => product * count);
    const most = Math.max(Math.min(...inputs.map(input => baseRows[input])), ...counts);
    return combinations > most ? [{ inputs, share: combinations / most }] : [];
  });
}

function estimator(graph: JoinGraph): (inputs: readonly number[]) => number {
  const [pairs, has] = [corrections(graph), new Uint8Array(graph.rows.length)];
  return inputs => {
    has.fill(0);
    let rows = 1;
    for (const input of inputs) {
      has[input] = 1;
      rows *= graph.rows[input];
    }
    // The fewest values of a class are taken to lie among those of each other member.
    for (const members of graph.classes) {
      let least = Number.POSITIVE_INFINITY;
      for (const { input, distinct } of members) {
        if (has[input] === 0) continue;
        if (least < Number.POSITIVE_INFINITY) rows /= Math.max(least, distinct);
        least = Math.min(least, distinct);
      }
    }
    for (const { inputs: own, share } of graph.filters) if (own.every(input => has[input] === 1)) rows *= share;
    // A third input on the same keys is corrected once, not once for each of the others.
    const corrected = new Set<number>();
    for (const { inputs: own, share } of pairs) {
      if (!own.every(input => has[input] === 1) || own.every(input => corrected.has(input))) continue;
      rows *= share;
      for (const input of own) corrected.add(input);
    }
    return Math.max(rows, 1);
  };
}

const areLinked = ({ classes }: JoinGraph, a: JoinTree, b: JoinTree): boolean =>
  classes.some(members => [a, b].every(tree => members.some(({ input }) => tree.inputs.includes(input))));

/** Joins the two that give the fewest rows, again and again, until only so many are left. */
function greedily(
  graph: JoinGraph,
  trees: JoinTree[],
  left: number,
  rowsOf: (inputs: readonly number[]) => number,
): void {
  while (trees.length > left) {
    let best = { i: 0, j: 1, rows: Number.POSITIVE_INFINITY };
    for (let i = 0; i < trees.length; i++) {
      for (let j = i + 1; j < trees.length; j++) {
        const rows = areLinked(graph, trees[i], trees[j])
          ? Math.max(rowsOf([...trees[i].inputs, ...trees[j].inputs]), CHEAP)
          : best.rows;
        if (rows < best.rows) best = { i, j, rows };
      }
    }
    const sides = [trees[best.i], trees.splice(best.j, 1)[0]] as const;
    const inputs = sides.flatMap(side => side.inputs);
    trees[best.i] = { inputs, rows: rowsOf(inputs), sides };
  }
}

/** The cheapest tree over a few, from the cheapest over each set of them. */
function cheapest(
  graph: JoinGraph,
  leaves: readonly JoinTree[],
  rowsOf: (inputs: readonly number[]) => number,
): JoinTree {
  const all = 2 ** leaves.length - 1;
  const [costs, near, trees] = [new Float64Array(all + 1), new Int32Array(all + 1), new Array<JoinTree>(all + 1)];
  const links = leaves.map(a =>
    leaves.reduce((bits, b, index) => (a !== b && areLinked(graph, a, b) ? bits | (1 << index) : bits), 0),
  );
  for (let set = 1; set <= all; set++) {
    const [lowest, index] = [set & -set, 31 - Math.clz32(set & -set)];
    near[set] = near[set ^ lowest] | links[index];
    if (set === lowest) {
      trees[set] = leaves[index];
      continue;
    }
    const inputs = [...leaves[index].inputs, ...trees[set ^ lowest].inputs];
    const rows = rowsOf(inputs);
    let [best, chosen] = [Number.POSITIVE_INFINITY, lowest];
    for (let a = (set - 1) & set; a > 0; a = (a - 1) & set) {
      if ((a & lowest) === 0) continue;
      const b = set ^ a;
      const [small, large] = [Math.min(trees[a].rows, trees[b].rows), Math.max(trees[a].rows, trees[b].rows)];
      // A join without a key tries every pair.
      const cost = costs[a] + costs[b] + small * BUILD_COST + large + ((near[a] & b) === 0 ? small * large * 20 : rows);
      if (cost < best) [best, chosen] = [cost, a];
    }
    costs[set] = best;
    trees[set] = { inputs, rows, sides: [trees[chosen], trees[set ^ chosen]] };
  }
  return trees[all];
}

/** An order for the joins. With `asWritten`, it departs from the written one only to give a join a key. */
export function joinTreeOf(graph: JoinGraph, asWritten: boolean): JoinTree {
  const rowsOf = estimator(graph);
  const trees = graph.rows.map((rows, input): JoinTree => ({ inputs: [input], rows }));
  greedily(graph, trees, asWritten ? 1 : MAX_WEIGHED, rowsOf);
  return cheapest(graph, trees, rowsOf);
}
