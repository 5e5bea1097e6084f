import { AnalysisError } from '../../errors/index.js';
import { bindingOf, callOf, extend, literal, newAttribute } from '../../plan/build.js';
import type { Attribute, Call, Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import type { Aggregate, Plan } from '../../plan/plan.js';
import { BYTE, INT, LONG } from '../../types/index.js';
import { toLong } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import type { Grouping } from './grouping.js';

const MAX_KEYS = 64;

/** Grouping sets, run as one aggregation over a copy of each row for each set. */
export class GroupingSets {
  /** A bit for each key that the row's set leaves out, the first key's highest. */
  private readonly id = newAttribute('spark_grouping_id', LONG, false);
  /** The same bits, on the rows that go into the aggregation. */
  private readonly rowId = newAttribute(this.id.name, LONG, false);
  private readonly sets: readonly ReadonlySet<number>[];

  constructor(
    private readonly grouping: Grouping,
    sets: readonly (readonly Expr[])[],
  ) {
    if (grouping.keys.length > MAX_KEYS) {
      throw new AnalysisError('GROUPING_SIZE_LIMIT_EXCEEDED', `Grouping sets can have at most ${MAX_KEYS} keys.`);
    }
    this.sets = sets.map(set => new Set(set.map(key => this.placeOf(key, '_LEGACY_ERROR_TEMP_1007'))));
  }

  expand(input: Plan): Pick<Aggregate, 'child' | 'groups'> {
    const { keys } = this.grouping;
    const values = keys.map(({ attribute, expr }) => bindingOf(attribute.name, expr));
    const copies = keys.map(({ attribute }) => newAttribute(attribute.name, attribute.type, true));
    // A set that is written twice gives its rows twice, so the sets are told apart by position too.
    const added = [...copies, this.rowId, newAttribute('set', INT, false)];
    const variants = this.sets.map((set, position) => {
      const bits = keys.reduce((all, _, place) => all * 2n + (set.has(place) ? 0n : 1n), 0n);
      return [
        ...values.map(({ attribute }, place) => (set.has(place) ? attribute : literal(null, attribute.type))),
        literal(toLong(BigInt.asIntN(64, bits)), LONG),
        literal(position, INT),
      ];
    });
    const output = [...input.output, ...added];
    const results = [...keys.map(({ attribute }) => attribute), this.id, newAttribute('set', INT, false)];
    return {
      child: { kind: 'expand', child: extend(input, values), added, variants, output },
      groups: results.map((attribute, index) => ({ attribute, expr: added[index] })),
    };
  }

  /** What computes `grouping(key)` or `grouping_id(keys)`. */
  indicator(call: Call, insideAggregate: boolean): Attribute | Call {
    const bits = insideAggregate ? this.rowId : this.id;
    const { keys } = this.grouping;
    if (call.name === 'grouping') {
      const shift = keys.length - 1 - this.placeOf(call.args[0], 'GROUPING_COLUMN_MISMATCH');
      const run = (id: Long): number =>
        typeof id === 'number' ? Math.floor(id / 2 ** shift) & 1 : Number((id >> BigInt(shift)) & 1n);
      return callOf('grouping_bit', [bits, literal(shift, INT)], BYTE, { run, neverFails: true });
    }
    const listsAll = call.args.length === keys.length && call.args.every((arg, i) => this.grouping.placeOf(arg) === i);
    if (call.args.length === 0 || listsAll) return bits;
    const message = `${exprText(call)} must list all the grouping keys in order, or none.`;
    throw new AnalysisError('GROUPING_ID_COLUMN_MISMATCH', message);
  }

  private placeOf(key: Expr, errorClass: string): number {
    const place = this.grouping.placeOf(key);
    if (place !== undefined) return place;
    throw new AnalysisError(errorClass, `${exprText(key)} is not among the grouping keys.`);
  }
}
