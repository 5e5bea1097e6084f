import { liftCalls } from '#lift-calls';
import type { QueryContext } from '../plan/implementation.js';
import type { Plan } from '../plan/plan.js';

let lift: typeof liftCalls | undefined = liftCalls;
let isNeeded = false;

/** Notes that a plan calls an async function. */
export function expectAwaited(): void {
  isNeeded = true;
}

async function load(): Promise<void> {
  lift = (await import('./lift-calls.js')).liftCalls;
}

/** What an awaited action must wait for before it plans, in a page that has yet to run an async function. */
export const loadingAwaited = (): Promise<void> | undefined => (isNeeded && !lift ? load() : undefined);

/** Gives async calls nodes that can wait. A call that is left in place refuses to run, as a synchronous action must. */
export const liftAwaited = (root: Plan, query: QueryContext): Plan => lift?.(root, query) ?? root;
