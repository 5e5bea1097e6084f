import type { Expr } from '../../plan/expr.js';
import { referencesOf, sameExpr, someExpr } from '../../plan/expr-tree.js';
import { boxed, type Code, unboxed } from './code.js';
import { ExprWriter } from './expr-writer.js';
import { Memo } from './memo.js';

/** A text that is remembered for each entry of a dictionary, and so can be written out as an entry of another. */
export interface RememberedCode extends Code {
  readonly remembered: { readonly memo: Memo; readonly code: string };
}

const varies = (expr: Expr): boolean =>
  expr.kind === 'outer' ||
  expr.kind === 'subquery' ||
  (expr.kind === 'call' && !!(expr.implementation.nondeterministic || expr.implementation.userCode));

const MAX_SHARED = 64;

/**
 * Spares work that was done already. An expression of one dictionary column is computed once for each entry, when a row
 * first needs it, so a row that is filtered out still raises no error. One that an earlier step computed is used again.
 */
export class MemoWriter extends ExprWriter {
  private remembering = false;
  private readonly computed: { expr: Expr; code: Code }[] = [];

  /** Writes an expression whose variables stay in scope for all the later lines. */
  writeShared(expr: Expr): Code {
    const code = this.write(expr);
    if ('args' in expr && this.computed.length < MAX_SHARED && !someExpr(expr, varies))
      this.computed.push({ expr, code });
    return code;
  }

  /** Called when ids come to stand for other columns. */
  forget(): void {
    this.computed.length = 0;
  }

  /** The column whose dictionary decides the expression. */
  entryOf(expr: Expr): Code['entry'] {
    if (this.remembering || !('args' in expr) || expr.kind === 'lambda') return undefined;
    const [id, another] = referencesOf(expr).keys();
    const entry = another === undefined ? this.columns.get(id)?.entry : undefined;
    return entry && !someExpr(expr, varies) ? entry : undefined;
  }

  override write(expr: Expr): Code | RememberedCode {
    const known = 'args' in expr && this.computed.find(earlier => sameExpr(earlier.expr, expr));
    if (known) return known.code;
    const entry = this.entryOf(expr);
    if (!entry) return super.write(expr);
    const isCondition = expr.type.kind === 'boolean';
    const [memo, value, index] = [new Memo(isCondition), this.name('v'), this.keep(entry.index)];
    const results = this.bound(batch => memo.for(entry.dictionary(batch))[isCondition ? 'flags' : 'values']);
    this.lines.push(`let ${value}=${results}[${index}];if(${value}===${isCondition ? 0 : 'undefined'}){`);
    this.remembering = true;
    const code = super.write(expr);
    this.remembering = false;
    this.lines.push(
      `${value}=${results}[${index}]=${isCondition ? `${code.isNull}?3:${code.value}?2:1` : boxed(code)};}`,
    );
    if (isCondition) return { value: `(${value}===2)`, isNull: `${value}===3` };
    if (expr.type.kind !== 'string') return unboxed(value);
    const codes = this.bound(batch => memo.codesFor(entry.dictionary(batch)));
    const coded = `(${codes}[${index}]||${this.constant(memo)}.learn(${index},${value}))-1`;
    return { ...unboxed(value), remembered: { memo, code: coded } };
  }
}
