import { allRows } from '../../columns/arrays.js';
import { concatTables } from '../../columns/concat.js';
import { tableBytes } from '../../columns/sizes.js';
import { isTable, type Table } from '../../columns/table.js';
import { NO_ROW, rowsWhere, sliceRows, takeRows } from '../../columns/take.js';
import { valuesOf } from '../../columns/vector.js';
import { type Join, type JoinMethod, rolesOf } from '../../physical/plan.js';
import { pickerOf } from '../../plan/places.js';
import type { Demand, Execution, Sink, Stream } from '../execution.js';
import { buildJoin } from '../joining/build.js';
import { pairJoiner } from '../joining/pairs.js';
import { buildRowsOf } from '../joining/probe.js';
import { hashesOf } from '../keys/lanes.js';
import { evaluator } from '../loop/row-loop.js';
import { filtersFor, methodOf, probePlanOf } from '../operators/join.js';
import { wholeTable } from '../sinks.js';
import { pipelineOf, through } from '../stages.js';
import { byOrdinal, newOrdinal, numberer, withoutLast } from './external-sort.js';
import { PARTITIONS, Partitions } from './partitions.js';

/** The build side's own rows come after all that probing gives. */
const AFTER_PROBES = 2 ** 52;
const MAX_SHARE_BYTES = 2 ** 28;

/** Cuts a partition's build side into shares that fit. There is always one. */
function* sharesOf(batches: Iterable<Table>, execution: Execution): Generator<Table[], void, void> {
  const hold = execution.memory.hold();
  let [share, bytes, given] = [[] as Table[], 0, false];
  for (const batch of batches) {
    share.push(batch);
    bytes += tableBytes(batch) + batch.length * 16;
    if (hold.resize(bytes * 3) && bytes < MAX_SHARE_BYTES) continue;
    yield share;
    [share, bytes, given] = [[], 0, true];
  }
  if (share.length > 0 || !given) yield share;
  hold.release();
}

/** Gives rows that come in the order of their last column to the stages, in the runs that they would have had. */
function* inRuns(rows: Stream, ends: readonly number[], execution: Execution, { above, runs }: Demand): Stream {
  const pipeline = pipelineOf(above, execution);
  let [rest, isOver]: [Table | undefined, boolean] = [undefined, false];
  function* until(end: number): Stream {
    while (!isOver) {
      const next = rest ? { done: false, value: rest } : rows.next();
      [rest, isOver] = [undefined, next.done === true];
      if (isOver) return;
      const step = next.value as Table | null;
      if (!isTable(step)) yield step;
      else {
        const found = (step.vectors.at(-1)!.data as Float64Array).findIndex(ordinal => ordinal >= end);
        yield withoutLast(found < 0 ? step : sliceRows(step, 0, found));
        if (found < 0) continue;
        rest = sliceRows(step, found, step.length);
        return;
      }
    }
  }
  for (const end of ends) {
    yield* pipeline(until(end));
    runs?.onEnd();
  }
  yield* pipeline(until(Number.POSITIVE_INFINITY));
}

/**
 * A join whose build side does not fit. Both sides are dealt out by their keys. A partition that is still too large,
 * as that of a common key is, is built a share at a time, and its probing rows are read again for each.
 */
export function spilledJoin(node: Join, execution: Execution, demand: Demand): Sink {
  const { keys, output } = node;
  const { filters, keepsProbe, keepsBuild } = rolesOf(node);
  const [probeOrdinal, buildOrdinal] = [newOrdinal(), newOrdinal()];
  const [probeColumns, buildColumns] = [
    [...node.probeColumns, probeOrdinal],
    [...node.buildColumns, buildOrdinal],
  ];
  const [probes, builds] = [new Partitions(probeColumns, execution), new Partitions(buildColumns, execution)];
  const [numberProbes, numberBuilds] = [numberer(), numberer(AFTER_PROBES)];
  const [probeKeys, buildKeys] = [
    evaluator(
      keys.map(key => key.probe),
      node.probeColumns,
      execution,
    ),
    evaluator(
      keys.map(key => key.build),
      node.buildColumns,
      execution,
    ),
  ];
  // Whether a probing row has a partner is known only after the last share, so each share is joined as if inner.
  const type = filters === 'probe' ? 'semi' : filters ? node.type : keepsBuild ? node.buildSide : 'inner';
  const method: JoinMethod = {
    ...methodOf(node),
    type,
    probeColumns,
    buildColumns,
    output: filters === 'probe' ? [probeOrdinal] : [...output, filters ? buildOrdinal : probeOrdinal],
  };

  function* joined(): Stream {
    const matched = new Uint8Array(keepsProbe || filters === 'probe' ? numberProbes.next : 0);
    const ordinalsOf = (batch: Table): readonly number[] => valuesOf(batch.vectors.at(-1)!) as number[];
    for (let index = 0; index < PARTITIONS; index++) {
      if (probes.rowsIn(index) + builds.rowsIn(index) === 0) continue;
      for (const share of sharesOf(builds.read(index), execution)) {
        const plan = probePlanOf(method, yield* buildJoin(method, yield* wholeTable(buildColumns, share), execution));
        for (const step of through([plan], probes.read(index), execution)) {
          if (isTable(step) && matched.length > 0) for (const ordinal of ordinalsOf(step)) matched[ordinal] = 1;
          yield isTable(step) && filters === 'probe' ? null : step;
        }
        yield* buildRowsOf({ ...plan, output: [...output, buildOrdinal] });
      }
      for (const batch of matched.length > 0 ? probes.read(index) : []) {
        const rows = rowsWhere(
          Uint8Array.from(ordinalsOf(batch), ordinal => matched[ordinal]),
          node.type === 'semi' ? 1 : 0,
        );
        const own = [...output, probeOrdinal];
        if (filters) yield takeRows(pickerOf(probeColumns, own)(batch), rows);
        else
          yield pairJoiner(method, own)(batch, concatTables(buildColumns, []), {
            probe: rows,
            build: allRows(rows.length).fill(NO_ROW),
            isOuter: true,
          });
      }
    }
    probes.close();
    builds.close();
  }

  return {
    consume: batch => builds.add(numberBuilds(batch), hashesOf(keys, buildKeys(batch), 0)),
    *finish() {
      yield* builds.flush();
      const ends: number[] = [];
      const last = demand.above.at(-1);
      const count = last?.kind === 'partialAggregate' ? last.runs : demand.runs?.count;
      const runs = count === undefined ? undefined : { count, onEnd: () => void ends.push(numberProbes.next) };
      const input = execution.run(node.child, { above: [], filters: filtersFor(node, 'probe', demand.filters), runs });
      for (const step of input) {
        if (!isTable(step)) yield step;
        else yield* probes.add(numberProbes(step), hashesOf(keys, probeKeys(step), 0));
      }
      yield* probes.flush();
      yield* inRuns(byOrdinal(output, joined(), execution), ends, execution, demand);
    },
  };
}
