import type { Column } from '../../analyzer/relation.js';
import type { Cluster } from '../../connect/cluster.js';
import type { Relation } from '../../connect/generated/protocol.js';
import { isFrameView, type Remote } from '../../connect/remote.js';
import { ClusterSource } from '../../connect/source.js';
import { relation } from '../../connect/translate/build.js';
import { attributeOf, scanOf } from '../../plan/build.js';
import { quoteIfNeeded, type StructField } from '../../types/index.js';
import { Frame, type SessionContext } from '../frame/frame.js';

/** A session's two halves: what its frames share here, and its server. */
export interface Link {
  readonly context: SessionContext;
  readonly cluster: Cluster;
}

/** A column of a leaf, and the table that it may be named through. */
export type LeafField = StructField & Pick<Column, 'qualifier'>;

/** The frame of a relation whose columns are known. */
export function leafFrame(
  { context, cluster }: Link,
  fields: readonly LeafField[],
  { label, ...remote }: Omit<Remote, 'session'> & { readonly label: string },
): Frame {
  const columns = fields.map(field => ({ ...attributeOf(field), qualifier: field.qualifier }));
  const plan = scanOf(new ClusterSource(label, { ...remote, session: cluster.session }), columns);
  return new Frame(context, { kind: 'source', plan });
}

/** The frame of a relation whose columns the server must tell. */
export async function askedFrame(link: Link, label: string, root: Relation, signal?: AbortSignal): Promise<Frame> {
  const { fields } = await link.cluster.schemaOf(root, signal);
  return leafFrame(link, fields, { label, relation: root });
}

/** The frame of a view that was made of a frame, which needs no word from the server. */
export function viewFrame({ context }: Link, name: readonly string[]): Frame | undefined {
  const view = context.state.catalog.find(name);
  return isFrameView(view) ? new Frame(context, { kind: 'alias', name: name.at(-1)!, child: view.query }) : undefined;
}

/** The frame of a view or a table. */
export async function tableFrame(
  link: Link,
  name: readonly string[],
  signal?: AbortSignal,
  options?: Record<string, string>,
): Promise<Frame> {
  const view = viewFrame(link, name);
  if (view) return view;
  const unparsedIdentifier = name.map(quoteIfNeeded).join('.');
  const root = relation('read', { readType: { case: 'namedTable', value: { unparsedIdentifier, options } } });
  const { fields } = await link.cluster.schemaOf(root, signal);
  const qualified = fields.map(field => ({ ...field, qualifier: name }));
  return leafFrame(link, qualified, { label: `Table ${unparsedIdentifier}`, relation: root });
}
