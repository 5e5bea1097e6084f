import { BUILTINS } from '../../builtins/registry.js';
import { completed, type Routine } from '../catalog.js';
import type { Context } from '../context.js';

/** The SQL function of that name. A temporary one hides a built-in one, which hides one in the current schema. */
export function findRoutine(name: string, { state, namespace }: Context): Routine | undefined {
  const { routines } = state.catalog;
  const key = name.toLowerCase();
  if (routines.items.size === 0 || state.functions.has(key)) return undefined;
  const parts = name.split('.');
  return routines.get(parts) ?? (BUILTINS.has(key) ? undefined : routines.get(completed(parts, 3, namespace)));
}
