import type { OUTCOME, Outcome, Outcomes } from '../calls.js';

/** A SQL function's result follows from its arguments as that of the typed function with its name does. */
type Typed = typeof import('../../functions/aggregate.js') &
  typeof import('../../functions/bitwise.js') &
  typeof import('../../functions/collection.js') &
  typeof import('../../functions/conditional.js') &
  typeof import('../../functions/datetime.js') &
  typeof import('../../functions/format.js') &
  typeof import('../../functions/hash.js') &
  typeof import('../../functions/math.js') &
  typeof import('../../functions/misc.js') &
  typeof import('../../functions/pattern.js') &
  typeof import('../../functions/string.js') &
  typeof import('../../functions/window.js');

/** The functions that SQL alone has, or whose typed form says nothing of its way. */
interface Others {
  if: ['later', never];
  log: ['nullable', number];
  count: ['certain', number];
  string: ['strict', string];
  int: ['nullable', number];
  double: ['nullable', number];
  date: ['nullable', Date];
  timestamp: ['nullable', Date];
}

type WayOf<Name> = Name extends keyof Others
  ? Others[Name]
  : Name extends keyof Typed
    ? typeof OUTCOME extends keyof Typed[Name]
      ? NonNullable<Typed[Name][typeof OUTCOME & keyof Typed[Name]]>
      : undefined
    : undefined;

export type IsKnown<Name> = WayOf<Name> extends undefined ? false : true;

/** The recipe of a call of a function that `IsKnown`. */
export type Called<Name, Args extends readonly unknown[]> =
  WayOf<Name> extends [infer Way extends Outcome, infer T] ? Outcomes<Args, T, Args[number]>[Way] : unknown;
