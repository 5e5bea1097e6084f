import type { SessionState } from '../../analyzer/index.js';
import { Deferred } from '../../analyzer/query/frame.js';
import { visiblePlan } from '../../analyzer/relation.js';
import { optimize } from '../../optimizer/index.js';
import { scanOf } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { rewriteExpr } from '../../plan/expr-tree.js';
import type { QueryContext } from '../../plan/implementation.js';
import type { Plan, Scan } from '../../plan/plan.js';
import { foldPlan, inputsOf, mapExpressions, withInputs } from '../../plan/plan-tree.js';
import type { FrameNode } from '../../syntax/query.js';
import type { Settings } from '../../values/settings.js';
import { remoteIn } from '../remote.js';
import { ClusterSource } from '../source.js';
import { partsOf } from '../translate/parts.js';
import { placementOf, type Survey } from '../translate/survey.js';
import { peeled } from './peel.js';
import { type Reading, readingsOf } from './readings.js';

/** A part of a query that runs on the cluster, and whose rows the local part reads. */
export interface Cut {
  /** The part as it was analysed. */
  readonly plan: Plan;
  /** Absent for a bare leaf that was reached through SQL. */
  readonly frame?: FrameNode;
  /** Where the local part reads its rows. */
  readonly source: ClusterSource;
  readonly readings: readonly Reading[];
  /** The places in `plan.output` of the columns that the local part reads. */
  readonly positions: readonly number[];
}

/** A query with JavaScript in it: the plan that runs here, and what it reads from the cluster. */
export interface Split {
  readonly local: Plan;
  readonly optimized: Plan;
  readonly cuts: readonly Cut[];
  /** The query's survey, with the frames that the split has made. */
  readonly survey: Survey;
}

/** The plans of the steps that are parted in two, each with the plan that takes its place. */
type Peels = ReadonlyMap<Plan, Plan>;

/** Replaces the highest parts that `standInFor` accepts, also in subqueries and in cached plans. */
function withStandIns(root: Plan, standInFor: (plan: Plan) => Scan | undefined, peels: Peels): Plan {
  const done = new Map<Plan, Plan>();
  const inner = (plan: Plan): Plan => {
    if (!done.has(plan)) done.set(plan, rewrite(plan));
    return done.get(plan)!;
  };
  const inSubquery = (expr: Expr): Expr => (expr.kind === 'subquery' ? { ...expr, plan: inner(expr.plan) } : expr);
  const rebuilt = (plan: Plan, inputs: Plan[]): Plan => {
    if (plan.kind === 'shared') return plan.store?.rows ? plan : { ...plan, source: inner(plan.source) };
    return mapExpressions(withInputs(plan, inputs), expr => rewriteExpr(expr, inSubquery));
  };
  const rewrite = (top: Plan): Plan =>
    foldPlan<null, Plan>(top, null, whole => {
      const plan = peels.get(whole) ?? whole;
      const standIn = standInFor(plan);
      if (standIn) return { visits: [], build: () => standIn };
      return { visits: inputsOf(plan).map(input => [input, null]), build: inputs => rebuilt(plan, inputs) };
    });
  return rewrite(root);
}

type Query = QueryContext & { readonly settings: Settings };

function splitAt(root: Plan, frames: ReadonlyMap<Plan, FrameNode>, peels: Peels, query: Query): Omit<Split, 'survey'> {
  const standIns = new Map<Plan, Scan>();
  const local = withStandIns(
    root,
    plan => {
      if (!standIns.has(plan) && (frames.has(plan) || remoteIn(plan))) {
        standIns.set(plan, scanOf(new ClusterSource(`FromCluster ${standIns.size + 1}`), plan.output));
      }
      return standIns.get(plan);
    },
    peels,
  );
  const optimized = optimize(local, query);
  const readings = readingsOf(optimized);
  const cuts = Array.from(standIns, ([plan, { source }]): Cut => {
    const own = readings.get(source) ?? [];
    const unseen = new Set(own.flatMap(({ scan }) => scan.output.map(({ id }) => id)));
    const positions = plan.output.flatMap(({ id }, index) => (unseen.delete(id) ? [index] : []));
    return { plan, frame: frames.get(plan), source: source as ClusterSource, readings: own, positions };
  });
  return { local, optimized, cuts: cuts.filter(cut => cut.readings.length > 0) };
}

/** The keys that a USING join merged away follow a frame's columns in its plan, but not on the server. */
const readsHidden = ({ frame, positions }: Cut): boolean =>
  frame !== undefined && positions.some(index => index >= frame.analyzed.columns.length);

/** Splits a query at the highest frames that the cluster can compute. */
export function split(root: FrameNode, given: Survey, state: SessionState, query: Query): Split {
  const [survey, peels] = [new Map(given), new Map<Plan, Plan>()];
  for (const [frame, { isSendable, inputs }] of given) {
    if (isSendable || frame.analyzed instanceof Deferred || !inputs.every(input => given.get(input)!.isSendable))
      continue;
    const parts = peeled(frame, state);
    if (!parts) continue;
    peels.set(frame.analyzed.plan, parts.plan);
    survey.set(parts.below, placementOf(parts.below, partsOf(parts.below.source, state), survey));
  }
  const frames = new Map<Plan, FrameNode>();
  for (const [frame, { readsCluster, isSendable }] of survey) {
    if (readsCluster && isSendable && !(frame.analyzed instanceof Deferred)) frames.set(frame.analyzed.plan, frame);
  }
  for (;;) {
    const made = splitAt(visiblePlan(root.analyzed), frames, peels, query);
    const tooHigh = made.cuts.filter(readsHidden);
    if (tooHigh.length === 0) return { ...made, survey };
    for (const { plan } of tooHigh) frames.delete(plan);
  }
}
