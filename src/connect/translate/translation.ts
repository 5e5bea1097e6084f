import type { SessionState } from '../../analyzer/index.js';
import { Deferred } from '../../analyzer/query/frame.js';
import { type Relation as Analysis, visiblePlan } from '../../analyzer/relation.js';
import type { Plan } from '../../plan/plan.js';
import type { FrameNode } from '../../syntax/query.js';
import { planTooDeep } from '../client/channel.js';
import type { Relation } from '../generated/protocol.js';
import { formerViews, type Remote, remoteOf } from '../remote.js';
import { withViews } from '../sql/text.js';
import { rangeRelation, relation } from './build.js';
import { type SentRows, sentRows } from './rows.js';
import { passThrough, stepRelation } from './step.js';
import type { Survey } from './survey.js';

const withId = ({ relType }: Relation, id: number): Relation => ({ relType, common: { planId: BigInt(id) } });

const qualifiersOf = ({ analyzed }: FrameNode): Set<string | undefined> =>
  new Set((analyzed as Analysis).columns.map(({ qualifier }) => qualifier?.at(-1)));

/** The hints, such as `broadcast`, that reach a frame through steps with one input, outermost first. */
function joinHintsOf({ source }: FrameNode): string[] {
  const names: string[] = [];
  for (let step = source; 'child' in step && step.child.kind === 'frame'; step = step.child.source) {
    if (step.kind === 'hint' && step.parameters.length === 0) names.push(step.name);
  }
  return names;
}

const isCached = ({ analyzed, source }: FrameNode): boolean =>
  !(analyzed instanceof Deferred) &&
  analyzed.plan.kind === 'shared' &&
  analyzed.plan.store !== undefined &&
  !('child' in source && source.child.kind === 'frame' && source.child.analyzed.plan === analyzed.plan);

/** Turns the sendable frames of one query into the protocol's relations. A frame's id is its plan id. */
export class Translation {
  /** The plans that must be computed here, each with the relation that waits for its rows. */
  readonly uploads: [plan: Plan, rows: SentRows][] = [];
  /** How often those stand in the request, which repeats a relation in each place that reads it. */
  uploadCopies = 0;
  /** The frames that `cache` was called on, by id, each after those that it reads. */
  readonly cached = new Map<number, Relation>();
  readonly #made = new Map<FrameNode, { relation: Relation; copies: number }>();
  readonly #referenced: ReadonlySet<number>;

  constructor(
    private readonly survey: Survey,
    private readonly state: SessionState,
  ) {
    this.#referenced = new Set([...survey.values()].flatMap(({ referenced }) => referenced));
  }

  of(frame: FrameNode): Relation {
    try {
      return this.#frame(frame);
    } catch (error) {
      throw error instanceof RangeError ? planTooDeep() : error;
    }
  }

  /** The relation of a leaf that belongs to the cluster. */
  leaf(plan: Plan, remote: Remote | undefined): Relation {
    const relation = remote?.relation;
    if (!relation) return this.#upload(plan);
    const former = formerViews(remote, this.state.catalog).map(view => [view, this.#frame(view.query)] as const);
    // Spark loses a plan id that is on the root of some statements, so it goes on a node above.
    return passThrough(former.length > 0 ? withViews(relation, former) : relation);
  }

  #frame(frame: FrameNode): Relation {
    const before = this.uploadCopies;
    const made = this.#made.get(frame) ?? { relation: this.#translate(frame), copies: this.uploadCopies - before };
    this.#made.set(frame, made);
    this.uploadCopies = before + made.copies;
    return made.relation;
  }

  #translate(frame: FrameNode): Relation {
    const { isLocal, isPortable, readsCluster } = this.survey.get(frame)!;
    if (isLocal && !(isPortable && this.#needsItsSteps(frame))) return this.#computedHere(frame);
    const { source, id } = frame;
    const made = withId(
      source.kind === 'source'
        ? this.leaf(source.plan, remoteOf(source))
        : stepRelation(source, input => this.#frame(input)),
      id,
    );
    if (readsCluster && isCached(frame)) this.cached.set(id, made);
    return made;
  }

  /** The frames below this one whose columns are named with `df.col`. */
  #referencedBelow(frame: FrameNode): FrameNode[] {
    if (this.#referenced.size === 0) return [];
    const below = new Set(this.survey.get(frame)!.inputs);
    for (const each of below) for (const input of this.survey.get(each)!.inputs) below.add(input);
    return [...below].filter(({ id }) => this.#referenced.has(id));
  }

  /** Whether a local frame's columns can be named in ways that its rows alone would not explain to the server. */
  #needsItsSteps(frame: FrameNode): boolean {
    const { hidden = [] } = frame.analyzed as Analysis;
    return hidden.length > 0 || qualifiersOf(frame).size > 1 || this.#referencedBelow(frame).length > 0;
  }

  #computedHere(frame: FrameNode): Relation {
    const rows = this.#upload(visiblePlan(frame.analyzed));
    const [alias, ...others] = qualifiersOf(frame);
    const named = alias !== undefined && others.length === 0 ? relation('subqueryAlias', { input: rows, alias }) : rows;
    const hinted = joinHintsOf(frame).reduceRight((input, name) => relation('hint', { input, name }), named);
    return [...this.#referencedBelow(frame), frame].reduce((input, { id }) => withId(passThrough(input), id), hinted);
  }

  #upload(plan: Plan): Relation {
    if (plan.kind === 'range') return rangeRelation(plan);
    const rows = sentRows(plan.output);
    this.uploads.push([plan, rows]);
    this.uploadCopies++;
    return rows.whole;
  }
}
