import type { Expr } from '../../plan/expr.js';
import { childrenOf, mapChildren, sameExpr } from '../../plan/expr-tree.js';

const ASSOCIATIVE = new Set(['+', '*', '&', '|', '^', 'and', 'or', 'greatest', 'least']);
const SYMMETRIC = new Set(['=', '<=>', '!=']);
const MIRRORED = new Map(Object.entries({ '>': '<', '>=': '<=' }));

const nameOf = (expr: Expr): string => (expr.kind === 'call' || expr.kind === 'aggregate' ? expr.name : expr.kind);

function mix(hash: number, text: string): number {
  let mixed = hash;
  for (let i = 0; i < text.length; i++) mixed = Math.imul(mixed ^ text.charCodeAt(i), 16777619);
  return mixed;
}

/** A map whose keys are the same when they compute the same thing, even if one is `a + b` and the other `b + a`. */
export class ExprMap<Item> {
  private readonly buckets = new Map<number, [Expr, Item][]>();
  private readonly forms = new Map<Expr, Expr>();
  private readonly hashes = new Map<Expr, number>();
  /** Equal lambdas differ in their parameters' ids, so operands are ordered by a parameter's place instead. */
  private readonly places = new Map<number, string>();

  get(expr: Expr): Item | undefined {
    if (this.buckets.size === 0) return undefined;
    const form = this.formOf(expr);
    return this.buckets.get(this.hashOf(form))?.find(([known]) => sameExpr(known, form))?.[1];
  }

  set(expr: Expr, item: Item): Item {
    const form = this.formOf(expr);
    const hash = this.hashOf(form);
    if (!this.buckets.get(hash)?.push([form, item])) this.buckets.set(hash, [[form, item]]);
    return item;
  }

  /** The expression with its operands in one fixed order. It is only for comparing, and cannot be run. */
  private formOf(expr: Expr): Expr {
    if (expr.kind === 'lambda')
      for (const [place, { id }] of expr.parameters.entries()) this.places.set(id, `@${place}`);
    if (!this.forms.has(expr)) this.forms.set(expr, this.ordered(mapChildren(expr, child => this.formOf(child))));
    return this.forms.get(expr)!;
  }

  private ordered(expr: Expr): Expr {
    if (expr.kind !== 'call' && expr.kind !== 'and' && expr.kind !== 'or') return expr;
    const name = nameOf(expr);
    if (expr.kind === 'call' && MIRRORED.has(name))
      return { ...expr, name: MIRRORED.get(name)!, args: expr.args.toReversed() };
    if (!ASSOCIATIVE.has(name) && !SYMMETRIC.has(name)) return expr;
    const isChained = (arg: Expr): boolean => ASSOCIATIVE.has(name) && nameOf(arg) === name && arg.type === expr.type;
    const args = expr.args.flatMap(arg => (isChained(arg) ? childrenOf(arg) : arg));
    return { ...expr, args: args.sort((a, b) => this.hashOf(a) - this.hashOf(b)) };
  }

  private hashOf(form: Expr): number {
    let hash = this.hashes.get(form);
    if (hash !== undefined) return hash;
    const isPlain = form.kind === 'literal' && typeof form.value !== 'object';
    hash = mix(
      0,
      'id' in form ? (this.places.get(form.id) ?? `#${form.id}`) : isPlain ? `${form.value}` : nameOf(form),
    );
    // Equal lambdas differ in their parameters' ids.
    if (form.kind !== 'lambda') for (const child of childrenOf(form)) hash = mix(hash, `,${this.hashOf(child)}`);
    this.hashes.set(form, hash);
    return hash;
  }
}
