import type { Catalog, Entry, View } from '../analyzer/catalog.js';
import type { Plan } from '../plan/plan.js';
import type { FrameNode, QueryNode } from '../syntax/query.js';
import type { Session } from './client/session.js';
import type { Relation } from './generated/protocol.js';
import { ClusterSource } from './source.js';

/** What a leaf of a plan stands for on a cluster. */
export interface Remote {
  readonly session: Session;
  /** Absent for rows that are here, and are sent when they are needed. */
  readonly relation?: Relation;
  /** For SQL text, the temporary views that it may name, as they were when its frame was made. */
  readonly views?: readonly FrameView[];
}

/** A view that `createTempView` made of a frame. */
export type FrameView = View & { readonly query: FrameNode };

export const isFrameView = (entry?: Entry): entry is FrameView =>
  entry?.kind === 'view' && entry.query.kind === 'frame';

const PLACE = Symbol('place');

type Placed = QueryNode & { readonly [PLACE]?: Remote };

/** Marks rows that could be made here, such as a range, as a cluster's, so that what is made from them runs there. */
export const placed = (node: QueryNode, remote: Remote): Placed => ({ ...node, [PLACE]: remote });

/** What a scan reads, if that is on a cluster. */
export const remoteIn = (plan: Plan): Remote | undefined =>
  plan.kind === 'scan' && plan.source instanceof ClusterSource ? plan.source.remote : undefined;

/** What a frame with no input stands for on a cluster. Every frame above one is analysed here, and runs there. */
export const remoteOf = (node: Placed): Remote | undefined =>
  node[PLACE] ?? (node.kind === 'source' ? remoteIn(node.plan) : undefined);

/** The views of a leaf's SQL that have been dropped or replaced since, so that the server no longer has them. */
export const formerViews = (remote: Remote | undefined, catalog: Catalog): FrameView[] =>
  remote?.views?.filter(view => catalog.get(view.name) !== view) ?? [];
