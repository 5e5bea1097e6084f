import { allRows } from '../../columns/arrays.js';
import { concatTables } from '../../columns/concat.js';
import type { Steps } from '../../columns/steps.js';
import { BATCH_ROWS, type Table } from '../../columns/table.js';
import { lacksRows, NO_ROW, rowsByCode, rowsWhere, sliceRows, takeInt32, takeRows } from '../../columns/take.js';
import { rolesOf } from '../../physical/plan.js';
import { pickerOf } from '../../plan/places.js';
import type { Context } from '../execution.js';
import type { ProbePlan, Stage } from '../stages.js';
import { type Candidates, candidatesFor } from './candidates.js';
import type { JoinIndex } from './join-index.js';
import { type ListedPairs, pairFilter, pairJoiner, withUnmatched } from './pairs.js';

/** Pairs are made and tested so many at a time, for at most so many probing rows that need a search. */
const [PAIRS, SEARCHED_ROWS] = [BATCH_ROWS / 2, 4096];

type Test = (pairs: ListedPairs) => ListedPairs;

function mark(flags: Uint8Array, rows: Int32Array): void {
  for (let i = 0; i < rows.length; i++) flags[rows[i]] = 1;
}

/** Turns codes into the one row with each. */
function singleRows(codes: Int32Array, rows: Int32Array): Int32Array {
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) codes[row] = rows[codes[row]];
  return codes;
}

/** Marks all the rows with these codes. The first is marked last, so it shows another thread that all are. */
function markCodes(codes: Int32Array, { starts, rows }: JoinIndex, marks: Uint8Array): void {
  for (const code of codes) {
    if (code < 0 || starts![code] === starts![code + 1] || marks[rows[starts![code]]] === 1) continue;
    for (let at = starts![code + 1] - 1; at >= starts![code]; at--) marks[rows[at]] = 1;
  }
}

/** All the pairs, a bounded number at a time. The probing rows before `end` have then had all of theirs. */
function* allPairs(candidates: Candidates, length: number): Generator<ListedPairs & { start: number; end: number }> {
  let room = Math.min(PAIRS, length * 4);
  for (let [row, skip] = [0, 0]; row < length; room = Math.min(PAIRS, room * 4)) {
    const [probe, build, start] = [new Int32Array(room), new Int32Array(room), row];
    const stop = candidates.codes ? length : Math.min(length, row + SEARCHED_ROWS);
    let made = 0;
    while (row < stop && made < room) {
      const count = candidates.fill(row, skip, room - made, build, made);
      for (const end = made + count; made < end; made++) probe[made] = row;
      skip = made === room ? skip + count : 0;
      if (made < room) row++;
    }
    yield { probe: probe.subarray(0, made), build: build.subarray(0, made), start, end: row };
  }
}

/** Finds which probing rows have a partner. Each round tries more candidates, for the rows that have none yet. */
function* firstMatches(candidates: Candidates, test: Test, matched: Uint8Array): Steps {
  let open = allRows(matched.length);
  for (let [skip, count] = [0, 1]; open.length > 0; [skip, count] = [skip + count, Math.min(count * 4, PAIRS)]) {
    const [unfinished, most] = [
      [] as number[],
      Math.min(Math.floor(PAIRS / count), candidates.codes ? PAIRS : SEARCHED_ROWS),
    ];
    for (let from = 0; from < open.length; from += most) {
      const rows = open.subarray(from, from + most);
      const [probe, build] = [new Int32Array(rows.length * count), new Int32Array(rows.length * count)];
      let made = 0;
      for (const row of rows) {
        const found = candidates.fill(row, skip, count, build, made);
        for (const end = made + found; made < end; made++) probe[made] = row;
        if (found === count) unfinished.push(row);
      }
      mark(matched, test({ probe: probe.subarray(0, made), build: build.subarray(0, made) }).probe);
      yield null;
    }
    open = new Int32Array(unfinished.filter(row => matched[row] === 0));
  }
}

/** Every type of join, a batch at a time. It is what a generated loop must agree with. */
export function probeStage(plan: ProbePlan, context: Context): Stage {
  const { method, built, input, output } = plan;
  const { table, marks, residual } = built;
  const { filters, keepsProbe } = rolesOf(method);
  const candidatesOf = candidatesFor(plan, context, filters !== 'probe');
  const passing = pairFilter(method, residual, context);
  const joined = pairJoiner(method, output);
  const [index] = built.indexes;

  function* push(batch: Table): Iterable<Table | null> {
    const candidates = yield* candidatesOf(batch);
    const codes = residual.length === 0 ? candidates.codes : undefined;
    const test: Test = pairs => passing(batch, table, pairs);
    if (codes && !index.starts && !filters) {
      const build = singleRows(codes, index.rows);
      const probe = lacksRows(build) && (marks || !keepsProbe) ? rowsByCode(build, true) : null;
      if (marks) mark(marks, probe ? takeInt32(build, probe) : build);
      yield joined(
        batch,
        table,
        probe && !keepsProbe ? { probe, build: takeInt32(build, probe) } : { probe: null, build, isOuter: keepsProbe },
      );
      return;
    }
    if (codes && index.starts && filters === 'build') return markCodes(codes, index, marks!);
    const matched = new Uint8Array(filters === 'probe' || keepsProbe ? batch.length : 0);
    if (filters === 'probe') {
      const spare = new Int32Array(1);
      if (codes) for (let row = 0; row < batch.length; row++) matched[row] = candidates.fill(row, 0, 1, spare, 0);
      else yield* firstMatches(candidates, test, matched);
      yield takeRows(pickerOf(input, output)(batch), rowsWhere(matched, method.type === 'semi' ? 1 : 0));
      return;
    }
    for (const { start, end, ...all } of allPairs(candidates, batch.length)) {
      const pairs = test(all);
      if (marks) mark(marks, pairs.build);
      if (keepsProbe) mark(matched, pairs.probe);
      yield filters ? null : joined(batch, table, keepsProbe ? withUnmatched(pairs, start, end, matched) : pairs);
    }
  }
  return { push };
}

/** The rows that the build side gives once all probing rows have been seen. */
export function* buildRowsOf({ method, built: { table, marks }, output }: ProbePlan): Generator<Table, void, void> {
  if (!marks) return;
  const { filters } = rolesOf(method);
  for (let start = 0; start < table.length; start += BATCH_ROWS) {
    const batch = sliceRows(table, start, start + BATCH_ROWS);
    const build = rowsWhere(marks.subarray(start, start + BATCH_ROWS), method.type === 'semi' ? 1 : 0);
    if (filters) yield takeRows(pickerOf(method.buildColumns, output)(batch), build);
    else {
      const probe = new Int32Array(build.length).fill(NO_ROW);
      yield pairJoiner(method, output)(concatTables(method.probeColumns, []), batch, { probe, build, isOuter: true });
    }
  }
}
