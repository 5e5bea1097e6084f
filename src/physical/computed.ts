import type { Step } from '../optimizer/steps.js';
import { bindingOf } from '../plan/build.js';
import type { Attribute, Expr } from '../plan/expr.js';
import type { Physical } from './plan.js';

/** Gives expressions columns of their own, for an operator that reads only columns. */
export class Computed {
  private readonly steps: Step[] = [];
  private readonly added: Attribute[] = [];

  column(expr: Expr): Attribute {
    if (expr.kind === 'attribute') return expr;
    const binding = bindingOf('key', expr);
    this.steps.push({ kind: 'compute', ...binding });
    this.added.push(binding.attribute);
    return binding.attribute;
  }

  /** A literal needs none. */
  value(expr: Expr): Expr {
    return expr.kind === 'literal' ? expr : this.column(expr);
  }

  /** The node with the new columns after its own, of which it may keep only some. */
  over(child: Physical, isKept: (column: Attribute) => boolean = () => true): Physical {
    if (this.steps.length === 0) return child;
    const output = [...child.output.filter(isKept), ...this.added];
    return { kind: 'loop', child, steps: this.steps, picked: output, output };
  }
}
