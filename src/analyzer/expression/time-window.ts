import { structField } from '../../builtins/collection/extract.js';
import { callBuiltin } from '../../builtins/registry.js';
import { AnalysisError } from '../../errors/index.js';
import { bindingOf, extend, filter, newAttribute } from '../../plan/build.js';
import type { Attribute, Call, Expr, GeneratorCall } from '../../plan/expr.js';
import { sameExpr } from '../../plan/expr-tree.js';
import type { Plan } from '../../plan/plan.js';
import type { Settings } from '../../values/settings.js';
import { generate } from '../select/generators.js';

/** Stands in for the one `window` or `session_window` call that a SELECT may have, and adds its column below. */
export class TimeWindows {
  private call?: Call;
  column?: Attribute;

  columnFor(call: Expr): Attribute {
    if (this.call && !sameExpr(this.call, call)) {
      throw new AnalysisError('_LEGACY_ERROR_TEMP_1039', 'One SELECT can have only one time window or session window.');
    }
    this.call ??= call as Call;
    // Spark marks a sliding window as nullable, though it never is.
    const slides = call.type.kind === 'array';
    this.column ??= newAttribute(this.call.name, slides ? call.type.elementType : call.type, slides);
    return this.column;
  }

  /** Adds the window to the input, and drops the rows that are in none. Sessions merge within `keys`, if given. */
  addTo(input: Plan, settings: Settings, keys?: readonly Expr[]): Plan {
    const { call, column } = this;
    if (!call || !column) return input;
    if (call.type.kind === 'array') {
      return generate(input, callBuiltin('explode', [call], settings) as GeneratorCall, [column]);
    }
    const span = bindingOf(call.name, call);
    const spans = filter(extend(input, [span]), [callBuiltin('isnotnull', [span.attribute], settings)]);
    if (call.name === 'window' || !keys) return extend(spans, [{ attribute: column, expr: span.attribute }]);
    const [start, end] = [structField(span.attribute, 0), structField(span.attribute, 1)];
    return {
      kind: 'sessionWindow',
      child: filter(spans, [callBuiltin('<', [start, end], settings)]),
      keys: keys.filter(key => !sameExpr(key, column)),
      start,
      end,
      session: column,
      output: [...input.output, column],
    };
  }
}
