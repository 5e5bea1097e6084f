import { host } from '#engine-host';
import { concatTables } from '../columns/concat.js';
import { complete } from '../columns/steps.js';
import { isTable, type Table } from '../columns/table.js';
import { SparkError } from '../errors/index.js';
import { asLimitError } from '../errors/limits.js';
import { optimize } from '../optimizer/index.js';
import { isSmall } from '../optimizer/sizes.js';
import { logicalText, type Measure, physicalText } from '../physical/explain.js';
import type { Physical } from '../physical/plan.js';
import { physicalOf, planOnce } from '../physical/planner.js';
import type { Plan } from '../plan/plan.js';
import type { Settings } from '../values/settings.js';
import { Driver, type DriverOptions } from './driver.js';
import type { Stream } from './execution.js';
import { checkHeap } from './memory.js';
import { resultBatches } from './operators/shared.js';

export { compileFunction } from './loop/compile-function.js';
export { checkHeap };

const clock = (): number => Date.now() * 1000;

/** The heap is looked at once in so many steps. */
const CHECKED_STEPS = 16;

function mustAwait(promise: Promise<unknown>): SparkError {
  promise.catch(() => {});
  return new SparkError(
    'ACTION_MUST_BE_AWAITED',
    'This frame waits for something. Use collectAsync, countAsync or showAsync.',
  );
}

/** Has the fast paths ready for the synchronous actions that may follow an awaited call. */
export const loadFastPaths = (): Promise<void> | undefined => host.loadFastPaths();

/** Node's need no waiting, and a browser fetches its own only for a plan that is large. */
const fastPathsFor = (plan: Plan): Promise<void> | undefined =>
  host.threads || !isSmall(plan) ? loadFastPaths() : undefined;

function* drive(plan: Plan, planned: (now: number) => Physical, settings: Settings, options: DriverOptions): Stream {
  const driver = new Driver(settings, clock(), options);
  try {
    const loading = fastPathsFor(plan);
    if (loading && options.pauses) yield loading;
    let steps = 0;
    for (const step of driver.run(planned(driver.now as number))) {
      if (step instanceof Promise && !options.pauses) throw mustAwait(step);
      if (++steps % CHECKED_STEPS === 0 && steps > 4 * CHECKED_STEPS) checkHeap(0, 'What this query keeps');
      yield isTable(step) && step.length === 0 ? null : step;
    }
  } catch (error) {
    throw asLimitError(error);
  } finally {
    driver.close();
  }
}

/**
 * Optimises and runs a plan, in steps of bounded work. The vectors line up with its output. With `onRows`, which hears
 * how many rows the sources have given, the caller must await the promises among the pauses.
 */
export function stream(plan: Plan, settings: Settings, onRows?: (rows: number) => void): Stream {
  let total = 0;
  const count = (rows: number): void => {
    total += rows;
    onRows!(total);
  };
  return drive(plan, now => planOnce(optimize(plan, { settings, now }), settings), settings, {
    pauses: !!onRows,
    onRows: onRows && count,
  });
}

/** Runs a plan without a pause, and gives its rows in the form in which they are best kept. */
export const executeInBatches = (plan: Plan, settings: Settings): Table[] =>
  complete(resultBatches(plan.output, stream(plan, settings)));

export const execute = (plan: Plan, settings: Settings): Table =>
  concatTables(plan.output, executeInBatches(plan, settings));

/** With `analyze`, it runs the plan, and the physical text has each operator's figures. */
export function explain(
  plan: Plan,
  settings: Settings,
  analyze = false,
): { analyzed: string; optimized: string; physical: string } {
  try {
    void fastPathsFor(plan);
    const optimized = optimize(plan, { settings, now: clock() });
    const [physical, measures] = [physicalOf(optimized, settings), analyze ? new Map<Physical, Measure>() : undefined];
    if (measures) complete(drive(plan, () => physical, settings, { measures }));
    return {
      analyzed: logicalText(plan),
      optimized: logicalText(optimized),
      physical: physicalText(physical, settings, measures),
    };
  } catch (error) {
    throw asLimitError(error);
  }
}
