import { takeRows } from '../../columns/take.js';
import type { Sample } from '../../physical/plan.js';
import { pickerOf } from '../../plan/places.js';
import { XorShiftRandom } from '../../values/random/xorshift.js';
import { type Demand, type Execution, mapBatches, type Stream } from '../execution.js';

/** Counts the arrivals of a Poisson process in one unit of time. */
function poisson(random: XorShiftRandom, mean: number): number {
  const wait = (): number => -Math.log(1 - random.nextDouble());
  let count = 0;
  for (let time = wait(); time < mean; time += wait()) count++;
  return count;
}

/** Without replacement, it keeps the rows that Spark keeps of a single partition for the same seed. */
export function sample(plan: Sample, execution: Execution, { few }: Demand): Stream {
  const { lower, upper } = plan;
  const random = new XorShiftRandom(plan.seed);
  const pick = pickerOf(plan.child.output, plan.output);
  const copies = (): number => {
    if (plan.withReplacement) return poisson(random, upper - lower);
    const draw = random.nextDouble();
    return Number(draw >= lower && draw < upper);
  };
  return mapBatches(execution.run(plan.child, { above: [], filters: [], few }), batch => {
    const rows: number[] = [];
    for (let row = 0; row < batch.length; row++) for (let left = copies(); left > 0; left--) rows.push(row);
    return takeRows(pick(batch), Int32Array.from(rows));
  });
}
