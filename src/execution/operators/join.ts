import type { Table } from '../../columns/table.js';
import { type Join, type JoinMethod, rolesOf } from '../../physical/plan.js';
import type { Attribute } from '../../plan/expr.js';
import { MemorySource } from '../../plan/memory-source.js';
import { type Demand, drain, type Execution, type Stream } from '../execution.js';
import { fast } from '../fast-paths.js';
import { type Built, buildJoin } from '../joining/build.js';
import { type KeyFilter, renamedFilters } from '../joining/key-filter.js';
import { buildRowsOf } from '../joining/probe.js';
import { holdingSink, wholeTable } from '../sinks.js';
import { type ProbePlan, through } from '../stages.js';
import { streamed } from './streaming.js';

/** A semi join from the left walks all the rows of a key for each row on the right, so it must have few. */
const MAX_MARKED_CHAIN = 64;

/** The join without its inputs, which is all that a thread gets. */
export function methodOf({
  type,
  buildSide,
  probeColumns,
  buildColumns,
  keys,
  residual,
  bounds,
  alternatives,
  output,
}: JoinMethod): JoinMethod {
  return { type, buildSide, probeColumns, buildColumns, keys, residual, bounds, alternatives, output };
}

export const probePlanOf = (method: JoinMethod, built: Built): ProbePlan => ({
  kind: 'probe',
  input: method.probeColumns,
  output: method.output,
  method: methodOf(method),
  built,
});

/** The filters from above that hold for one side: those on its columns, and on the keys that must equal its own. */
export function filtersFor(node: Join, side: 'probe' | 'build', filters: readonly KeyFilter[]): KeyFilter[] {
  if (filters.length === 0) return [];
  const own = side === 'probe' ? node.probeColumns : node.buildColumns;
  const keys =
    node.type === 'inner' || node.type === 'semi'
      ? node.keys.filter(key => key.probe.kind === 'attribute' && key.build.kind === 'attribute')
      : [];
  const [from, to] = [side === 'probe' ? 'build' : 'probe', side].map(end =>
    keys.map(key => key[end as typeof side] as Attribute),
  );
  return [...renamedFilters(filters, own, own), ...renamedFilters(filters, from, to)];
}

/** The same join with the left side, which is in memory, probing the right. */
function flipped(node: Join, left: Table): Join {
  const swap = <Pair extends { probe: unknown; build: unknown }>(pair: Pair): Pair => ({
    ...pair,
    probe: pair.build,
    build: pair.probe,
  });
  const source = new MemorySource([left]);
  return {
    ...node,
    buildSide: 'right',
    child: {
      kind: 'scan',
      source,
      places: node.buildColumns.map((_, place) => place),
      conditions: [],
      output: node.buildColumns,
    },
    build: node.child,
    probeColumns: node.buildColumns,
    buildColumns: node.probeColumns,
    keys: node.keys.map(swap),
    bounds: node.bounds.map(bound => ({ ...swap(bound), above: !bound.above })),
    alternatives: node.alternatives.map(keys => keys.map(swap)),
    sentKeys: [],
  };
}

function* probed(node: Join, built: Built, execution: Execution, demand: Demand): Stream {
  const { filters, keepsProbe } = rolesOf(node);
  if (built.table.length === 0 && !keepsProbe && !(filters === 'probe' && node.type === 'anti')) return;
  if (filters === 'build' && built.residual.length > 0 && built.indexes.some(index => index.longest > MAX_MARKED_CHAIN))
    return yield* join(flipped(node, built.table), execution, demand);
  const plan = probePlanOf(node, built);
  const sent = execution.isRepeated || !fast.sentFilters ? [] : yield* fast.sentFilters(node, plan);
  yield* streamed(node, plan, execution, {
    ...demand,
    filters: [...filtersFor(node, 'probe', demand.filters), ...sent],
  });
  if (built.marks) yield* through(demand.above, buildRowsOf(plan), execution);
}

/** Every type of join, with either side as the build side. Without keys, bounds or alternatives it is a nested loop. */
export function join(node: Join, execution: Execution, demand: Demand): Stream {
  const known = execution.kept.get(node) as Built | undefined;
  if (known)
    return probed(node, { ...known, marks: known.marks && new Uint8Array(known.marks.length) }, execution, demand);
  const columns = node.buildColumns;
  function* inMemory(batches: Table[]): Stream {
    const built = yield* buildJoin(node, yield* wholeTable(columns, batches), execution);
    // Inside a correlated subquery, a side that does not depend on the outer row is built once for all its runs.
    if (execution.isRepeated && node.hasFixedBuild) execution.kept.set(node, built);
    yield* probed(node, built, execution, demand);
  }
  const onDisk = () => execution.memory.spilling('A join').join(node, execution, demand);
  const input = execution.run(node.build, { above: [], filters: filtersFor(node, 'build', demand.filters) });
  return drain(input, holdingSink({ columns, factor: 2, perRow: 32, inMemory, onDisk }, execution));
}
