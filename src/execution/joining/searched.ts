import { allRows } from '../../columns/arrays.js';
import type { Steps } from '../../columns/steps.js';
import type { Table } from '../../columns/table.js';
import { readerOf } from '../../columns/vector.js';
import type { Context } from '../execution.js';
import { evaluator } from '../loop/row-loop.js';
import type { ProbePlan } from '../stages.js';
import { unlessFailing } from './build.js';
import { type Candidates, indexed } from './candidates.js';
import { finderOf } from './join-index.js';
import { searcherOf } from './sorted-index.js';

/**
 * Candidates from a function that lists up to so many. With `inOrder` they come in the build side's order, and each
 * once. Otherwise only the first few are ever listed, for a join that stops at a match.
 */
function listed(list: (row: number, most: number) => number[], inOrder: boolean): Candidates {
  let [last, found]: [number, ArrayLike<number>] = [-1, []];
  return {
    fill(row, skip, room, into, at) {
      if (!inOrder) found = list(row, skip + room);
      else if (row !== last) {
        const all = list(row, Number.POSITIVE_INFINITY);
        found = all.length < 2 ? all : new Int32Array(all).sort().filter((own, i, sorted) => own !== sorted[i - 1]);
      }
      last = row;
      const count = Math.max(Math.min(found.length - skip, room), 0);
      for (let i = 0; i < count; i++) into[at + i] = found[skip + i];
      return count;
    },
  };
}

/** For a join that has a sorted index, or an index for each branch of an OR. */
export function searchedCandidates(
  { method, built, input }: ProbePlan,
  context: Context,
  inOrder: boolean,
): (batch: Table) => Steps<Candidates> {
  const { indexes, sorted } = built;
  const hasBranches = indexes.length > 1;
  const finders = (hasBranches ? method.alternatives : [method.keys]).map((keys, place) => {
    const [evaluate, find] = [
      evaluator(
        keys.map(key => key.probe),
        input,
        context,
      ),
      finderOf(keys, indexes[place]),
    ];
    return (batch: Table) => find(evaluate(batch));
  });
  const search = sorted && searcherOf(method.bounds, sorted);
  const boundsOf =
    sorted &&
    evaluator(
      method.bounds.map(bound => bound.probe),
      input,
      context,
    );

  function* ofBranches(batch: Table): Steps<Candidates> {
    const codes: Int32Array[] = [];
    for (const find of finders) codes.push(yield* find(batch));
    return listed((row, most) => {
      const found: number[] = [];
      for (const [place, { starts, rows }] of indexes.entries()) {
        const code = codes[place][row];
        if (code < 0) continue;
        for (
          let at = starts ? starts[code] : code;
          at < (starts ? starts[code + 1] : code + 1) && found.length < most;
          at++
        )
          if (rows[at] >= 0) found.push(rows[at]);
      }
      return found;
    }, inOrder);
  }

  function* ofBounds(batch: Table, codes: Int32Array): Steps<Candidates> {
    const [[firstAt, secondAt], starts] = [boundsOf!(batch).vectors.map(readerOf), indexes[0].starts!];
    yield null;
    return listed(
      (row, most) =>
        codes[row] < 0
          ? []
          : search!(starts[codes[row]], starts[codes[row] + 1], firstAt(row), secondAt?.(row) ?? null, most),
      inOrder,
    );
  }

  return function* (batch) {
    if (hasBranches) {
      const { length } = built.table;
      return (
        (yield* unlessFailing(ofBranches(batch))) ??
        indexed({ starts: Int32Array.of(0, length), rows: allRows(length) }, new Int32Array(batch.length))
      );
    }
    const codes = yield* finders[0](batch);
    return (search && (yield* unlessFailing(ofBounds(batch, codes)))) || indexed(indexes[0], codes);
  };
}
