import { storageOf } from '../columns/vector.js';
import { type DataType, DOUBLE, LONG, NULL } from '../types/index.js';
import type { AggregateCall } from './expr.js';
import type { AggregateKernel } from './implementation.js';

/** The typed arrays that hold an aggregate's states, unless its definition's own objects do. */
export function kernelOf({ accumulator: { kernel }, type }: AggregateCall): AggregateKernel | undefined {
  const isNumber = storageOf(type) !== 'values' && storageOf(type) !== 'boolean';
  return (kernel === 'min' || kernel === 'max') && !isNumber ? undefined : kernel;
}

/** The columns that a partial state travels in. VOID stands for one that no SQL type describes. */
export function stateTypes(call: AggregateCall): DataType[] {
  const total = call.accumulator.fromTotal ? NULL : DOUBLE;
  const kernel = kernelOf(call);
  return kernel
    ? { count: [LONG], sum: [total], avg: [total, LONG], min: [call.type], max: [call.type] }[kernel]
    : [NULL];
}

/** Whether parts of a group may be aggregated apart, on any thread, and then merged. */
export const isDivisible = ({
  distinct,
  accumulator: { merge, grows, sequential, userCode },
}: AggregateCall): boolean => !distinct && !!merge && !grows && !sequential && !userCode;
