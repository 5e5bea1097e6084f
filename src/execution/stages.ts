import { isTable, type Pause, type Table } from '../columns/table.js';
import type { Step } from '../optimizer/steps.js';
import type { Expand, Generate, JoinMethod, PartialAggregate, TopRows } from '../physical/plan.js';
import type { Attribute, Expr } from '../plan/expr.js';
import { partialStage } from './aggregation/partial.js';
import type { Context, Stream } from './execution.js';
import { fast } from './fast-paths.js';
import type { Built } from './joining/build.js';
import type { KeyFilter } from './joining/key-filter.js';
import { probeStage } from './joining/probe.js';
import { adaptive, MAX_GENERATED_NODES, plainLoop, sizeOf, startedPlan } from './loop/row-loop.js';
import { expandStage, generateStage } from './operators/multiply-rows.js';

interface Between {
  readonly input: readonly Attribute[];
  readonly output: readonly Attribute[];
}

export interface LoopPlan extends Between {
  readonly kind: 'loop';
  readonly steps: readonly (Step | { readonly kind: 'keys'; readonly expr: Expr; readonly filter: KeyFilter })[];
}

export interface ProbePlan extends Between {
  readonly kind: 'probe';
  readonly method: JoinMethod;
  readonly built: Built;
}

export type Staged<Node> = Node extends unknown ? Omit<Node, 'child'> & Between : never;

/** An operator that takes one batch after another, and has all else that it needs. Any thread can run it. */
export type StagePlan = LoopPlan | ProbePlan | Staged<Expand | Generate | PartialAggregate | TopRows>;

export interface Stage {
  push(batch: Table): Iterable<Table | null>;
  /** Gives what it has held back, at the end of a run of splits. */
  flush?(): Iterable<Table | null>;
}

/** One row may become this many inside a generated loop. */
const MAX_FAN_OUT = 1024;
const ALL = Number.POSITIVE_INFINITY;

type Fusable = LoopPlan | ProbePlan;

const exprsOf = (plan: Fusable): readonly Expr[] =>
  plan.kind === 'loop'
    ? plan.steps.map(step => step.expr)
    : [...plan.method.keys.map(key => key.probe), ...plan.built.residual];

function* pushed(stages: readonly Stage[], from: number, batch: Table): Generator<Table | null, void, void> {
  for (const step of stages[from].push(batch)) {
    if (step === null || step.length === 0) yield null;
    else if (from + 1 < stages.length) yield* pushed(stages, from + 1, step);
    else yield step;
  }
}

function fusedStage(given: readonly Fusable[], context: Context, reuses: boolean): Stage {
  const plans = given.map(plan => (plan.kind === 'loop' ? startedPlan(plan, context) : plan));
  const plain = (): Stage['push'] => {
    const stages = plans.map((plan): Stage => {
      if (plan.kind === 'probe') return probeStage(plan, context);
      const loop = plainLoop(plan, context);
      return { push: batch => loop(batch, ALL) };
    });
    return stages.length === 1 ? stages[0].push : batch => pushed(stages, 0, batch);
  };
  if (plans.every(plan => plan.kind === 'loop' && plan.steps.length === 0)) return { push: plain() };
  const generate = (sample: Table): Stage['push'] | undefined => {
    const loop = fast.generatedLoop!(plans, sample, context, reuses);
    return loop && (batch => loop(batch, ALL));
  };
  const pushFor = adaptive(context, () => plans.flatMap(exprsOf), generate, plain);
  return { push: batch => pushFor(batch)(batch) };
}

function stageOf(plan: Exclude<StagePlan, LoopPlan>, context: Context): Stage {
  switch (plan.kind) {
    case 'probe':
      return probeStage(plan, context);
    case 'expand':
      return expandStage(plan, context);
    case 'generate':
      return generateStage(plan, context);
    case 'partialAggregate':
      return partialStage(plan, context);
    case 'topRows':
      return fast.topRowsStage!(plan);
  }
}

/** Makes the stages. Neighbouring loops and probes become one loop, as far as that stays small. */
function stagesOf(plans: readonly StagePlan[], context: Context): Stage[] {
  const stages: Stage[] = [];
  for (let at = 0; at < plans.length; ) {
    const group: Fusable[] = [];
    for (let [fanOut, size] = [1, 0]; at < plans.length; at++) {
      const plan = plans[at];
      if (plan.kind !== 'loop' && !(plan.kind === 'probe' && fast.isFusable?.(plan))) break;
      fanOut *= plan.kind === 'probe' ? fast.fanOutOf!(plan) : 1;
      if (plans.length > 1)
        size += exprsOf(plan).reduce((sum, expr) => sum + sizeOf(expr), plan.kind === 'probe' ? 40 : 0);
      if (group.length > 0 && (fanOut > MAX_FAN_OUT || size > MAX_GENERATED_NODES / 4)) break;
      group.push(plan);
    }
    const keepsNothing = plans[at]?.kind === 'partialAggregate' || plans[at]?.kind === 'topRows';
    stages.push(
      group.length > 0 ? fusedStage(group, context, keepsNothing) : stageOf(plans[at++] as ProbePlan, context),
    );
  }
  return stages;
}

/** Gives the function that takes one run of batches through the stages. A thread makes it once for all its runs. */
export function pipelineOf(plans: readonly StagePlan[], context: Context): (input: Iterable<Table | Pause>) => Stream {
  const stages = stagesOf(plans, context);
  return function* (input) {
    for (const step of input) {
      if (!isTable(step)) yield step;
      else if (step.length === 0) yield null;
      else if (stages.length === 0) yield step;
      else {
        yield* pushed(stages, 0, step);
        yield null;
      }
    }
    for (const [index, stage] of stages.entries()) {
      for (const step of stage.flush?.() ?? [])
        yield* step && index + 1 < stages.length ? pushed(stages, index + 1, step) : [step];
    }
  };
}

/** Takes a stream through the stages on this thread. */
export const through = (plans: readonly StagePlan[], input: Stream, context: Context): Stream =>
  plans.length === 0 ? input : pipelineOf(plans, context)(input);
