import type { SessionState } from '../../analyzer/index.js';
import { Deferred } from '../../analyzer/query/frame.js';
import { SparkError } from '../../errors/index.js';
import type { FrameNode } from '../../syntax/query.js';
import type { Session } from '../client/session.js';
import { type Remote, remoteOf } from '../remote.js';
import { type Parts, partsOf } from './parts.js';

/** Where a frame can run. */
export interface Placement extends Parts {
  readonly remote?: Remote;
  /** Whether it reads anything of the cluster's. */
  readonly readsCluster: boolean;
  /** Whether it can be computed here alone, and sent as rows. */
  readonly isLocal: boolean;
  /** Whether the cluster can give its rows. */
  readonly isSendable: boolean;
}

/** Every frame that a query is made from, each after its inputs. */
export type Survey = ReadonlyMap<FrameNode, Placement>;

export function checkSession(remote: Remote | undefined, session: Session): void {
  if (!remote || remote.session === session) return;
  throw new SparkError('SESSION_NOT_SAME', 'These frames come from two calls of connect(). Read both through one.');
}

export function placementOf({ source, analyzed }: FrameNode, parts: Parts, survey: Survey): Placement {
  const remote = remoteOf(source);
  const inputs = parts.inputs.map(input => survey.get(input)!);
  const readsCluster = remote !== undefined || inputs.some(input => input.readsCluster);
  const isLocal = !readsCluster && !(analyzed instanceof Deferred);
  const isSendable =
    source.kind === 'source' || isLocal || (parts.isPortable && inputs.every(input => input.isSendable));
  return { ...parts, remote, readsCluster, isLocal, isSendable };
}

export function surveyOf(root: FrameNode, state: SessionState, session: Session): Survey {
  const survey = new Map<FrameNode, Placement>();
  const entered = new Set([root]);
  const stack = [{ frame: root, parts: partsOf(root.source, state) }];
  while (stack.length > 0) {
    const { frame, parts } = stack[stack.length - 1];
    const next = parts.inputs.find(input => !entered.has(input));
    if (next) {
      entered.add(next);
      stack.push({ frame: next, parts: partsOf(next.source, state) });
      continue;
    }
    stack.pop();
    // A view that was replaced by a frame made from it now seems to read itself.
    const placement = placementOf(frame, { ...parts, inputs: parts.inputs.filter(input => survey.has(input)) }, survey);
    checkSession(placement.remote, session);
    survey.set(frame, placement);
  }
  return survey;
}
