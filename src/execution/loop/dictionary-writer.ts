import type { Expr } from '../../plan/expr.js';
import { referencesOf, someExpr } from '../../plan/expr-tree.js';
import { boxed, type Code, ExprWriter, unboxed } from './expr-writer.js';

/** A dictionary column as the loop reads it. A null row has the entry after the last. */
export interface CodedColumn {
  readonly place: number;
  readonly entry: string;
}

/** A value that is remembered in the array `memo`, for each entry of a column's dictionary. */
export interface RememberedCode extends Code {
  readonly column: CodedColumn;
  readonly memo: number;
}

const varies = (expr: Expr): boolean =>
  expr.kind === 'outer' ||
  expr.kind === 'subquery' ||
  (expr.kind === 'call' && !!(expr.implementation.nondeterministic || expr.implementation.userCode));

/**
 * Computes an expression of one dictionary column once for each entry. An entry is computed when a row first needs
 * it, so a row that is filtered out still raises no error.
 */
export class DictionaryWriter extends ExprWriter {
  readonly coded = new Map<number, CodedColumn>();
  /** For each of `m0`, `m1` and so on, the place of the column that it goes with. */
  readonly memos: number[] = [];
  private remembering = false;

  override write(expr: Expr): Code | RememberedCode {
    const column = this.onlyColumn(expr);
    if (!column) return super.write(expr);
    const memo = this.memos.push(column.place) - 1;
    const value = this.name('v');
    this.lines.push(`let ${value}=m${memo}[${column.entry}];if(${value}===undefined){`);
    this.remembering = true;
    const computed = boxed(super.write(expr));
    this.remembering = false;
    this.lines.push(`${value}=m${memo}[${column.entry}]=${computed};}`);
    return { ...unboxed(value), column, memo };
  }

  private onlyColumn(expr: Expr): CodedColumn | undefined {
    if (this.remembering || this.coded.size === 0 || !('args' in expr) || expr.kind === 'lambda') return undefined;
    const [id, another] = referencesOf(expr).keys();
    return another === undefined && this.coded.has(id) && !someExpr(expr, varies) ? this.coded.get(id) : undefined;
  }
}
