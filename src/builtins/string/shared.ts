import { type Collation, collationOf } from '../../values/text/collation.js';
import type { CallSite } from '../definition.js';

/** The collation that a call works under. */
export const collationIn = (call: CallSite): Collation => collationOf(call.stringType.collation);

function checkedCollation(call: CallSite, isSupported: (collation: Collation) => boolean, expected: string): Collation {
  const refused = call.types.findIndex(type => type.kind === 'string' && !isSupported(collationOf(type.collation)));
  if (refused >= 0) throw call.unexpectedType(refused, expected);
  return collationIn(call);
}

/** For a function that looks for one string in another, which Spark refuses where case counts and accents do not. */
export function searchCollationIn(call: CallSite): Collation {
  const isSupported = ({ ignoresCase, ignoresAccents }: Collation): boolean => ignoresCase || !ignoresAccents;
  return checkedCollation(call, isSupported, 'a STRING whose collation has _CI if it has _AI');
}

/** For a function that takes a pattern. */
export function patternCollationIn(call: CallSite): Collation {
  const isSupported = ({ family, trims }: Collation): boolean => family !== 'icu' && !trims;
  return checkedCollation(call, isSupported, 'a STRING under UTF8_BINARY or UTF8_LCASE');
}

/** Whether the call works on bytes: the first argument is BINARY. */
export const isBinary = (call: CallSite): boolean => call.types[0].kind === 'binary';
