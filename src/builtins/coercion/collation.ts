import type { Expr } from '../../plan/expr.js';
import { STRING, type StringType } from '../../types/index.js';
import type { Signature } from '../binding/signature.js';
import type { CallSite } from '../definition.js';

/** Finds the collation that a call's string arguments agree on. */
export function agreeOnCollation(
  args: readonly Expr[],
  _signature: Signature,
  _call: Pick<CallSite, 'name' | 'cast'>,
): { stringType: StringType; args: readonly Expr[] } {
  return { stringType: args.map(arg => arg.type).find(type => type.kind === 'string') ?? STRING, args };
}
