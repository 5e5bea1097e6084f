import type { Catalog, Entry, View } from '../analyzer/catalog.js';
import type { Table } from '../columns/table.js';
import { SparkError } from '../errors/index.js';
import type { Plan } from '../plan/plan.js';
import type { FrameNode, QueryNode } from '../syntax/query.js';
import type { Session } from './client/session.js';
import type { Relation } from './generated/protocol.js';

/** What a leaf of a plan stands for on a cluster. */
export interface Remote {
  readonly session: Session;
  /** How `explain` names it. */
  readonly label: string;
  /** Absent for rows that are here, and are sent when they are needed. */
  readonly relation?: Relation;
  /** For SQL text, the temporary views that it may name, as they were when its frame was made. */
  readonly views?: readonly FrameView[];
}

/** A view that `createTempView` made of a frame. */
export type FrameView = View & { readonly query: FrameNode };

export const isFrameView = (entry?: Entry): entry is FrameView =>
  entry?.kind === 'view' && entry.query.kind === 'frame';

/**
 * The leaves that belong to a cluster, by their plan, or for a table function by its call. Every frame above one is
 * analysed here as usual, and runs there.
 */
export const remotes = new WeakMap<Plan | QueryNode, Remote>();

/** The views of a leaf's SQL that have been dropped or replaced since, so that the server no longer has them. */
export const formerViews = (plan: Plan, catalog: Catalog): FrameView[] =>
  remotes.get(plan)?.views?.filter(view => catalog.get(view.name) !== view) ?? [];

function refuse(): never {
  throw new SparkError(
    'CONNECT.FRAME_ON_CLUSTER',
    "A local frame cannot read a cluster's frame in a subquery or a view. Start the query from the cluster's frame, or join the two.",
  );
}

/** The rows of a leaf that are on the cluster. The local engine fails on them, and never sees an empty table. */
export const rowsElsewhere = (): Table => ({
  get length() {
    return refuse();
  },
  get vectors() {
    return refuse();
  },
});
