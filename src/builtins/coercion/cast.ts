import { AnalysisError } from '../../errors/index.js';
import { copyWith } from '../../plan/copy.js';
import type { Call, Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import type { Display, ScalarImplementation } from '../../plan/implementation.js';
import { madeBy } from '../../plan/recipe.js';
import * as T from '../../types/index.js';
import { casterOf, keepsValue } from '../../values/cast/caster.js';
import { type CastMode, canCast, castMayGiveNull, isUpCast } from '../../values/cast/rules.js';
import { specialDatetime } from '../../values/datetime/literal.js';
import { zoneOf } from '../../values/datetime/zone.js';
import type { Settings } from '../../values/settings.js';
import type { Long } from '../../values/value.js';
import { staticValue } from './static-value.js';

const modeOf = (settings: Settings): CastMode => (settings.ansi ? 'ansi' : 'legacy');

function neverFails(from: T.DataType, to: T.DataType, mode: CastMode): boolean {
  if (mode === 'try' || keepsValue(from, to) || to.kind === 'string') return true;
  if (T.isNumeric(from) && (isUpCast(from, to) || T.isFloating(to) || to === T.BOOLEAN)) return true;
  if (T.isTimestamp(from) && to === T.DATE) return true;
  return mode === 'legacy' && (T.isNumeric(from) || from.kind === 'string') && (T.isNumeric(to) || T.isDatetime(to));
}

function implementationOf(expr: Expr, type: T.DataType, mode: CastMode, settings: Settings): ScalarImplementation {
  const from = expr.type;
  const run = casterOf(from, type, {
    mode,
    get timeZone() {
      return settings.timeZone;
    },
  });
  if (keepsValue(from, type)) return { run, inline: 'identity', neverFails: true };
  const text = from.kind === 'string' && T.isDatetime(type) ? staticValue(expr) : undefined;
  const special = (now: Long): Long | undefined =>
    specialDatetime(text as string, type, zoneOf(settings.timeZone), now);
  if (typeof text !== 'string' || special(0) === undefined) return { run, neverFails: neverFails(from, type, mode) };
  return { start: query => () => special(query.now)!, neverFails: true };
}

function refusal(expr: Expr, to: T.DataType, mode: CastMode): Error {
  const from = expr.type;
  const fail = (subclass: string, advice = ''): Error =>
    new AnalysisError(
      `DATATYPE_MISMATCH.${subclass}`,
      `Cannot cast ${exprText(expr)} from ${from.sql} to ${to.sql}.${advice}`,
    );
  if (mode === 'legacy') return fail('CAST_WITHOUT_SUGGESTION');
  if (T.isNumeric(from) && to === T.DATE) return fail('CAST_WITH_FUNC_SUGGESTION', ' Use date_from_unix_date.');
  if (from === T.DATE && T.isNumeric(to)) return fail('CAST_WITH_FUNC_SUGGESTION', ' Use unix_date.');
  if (mode === 'try' || !canCast(from, to, 'legacy')) return fail('CAST_WITHOUT_SUGGESTION');
  return fail('CAST_WITH_CONF_SUGGESTION', ' It is allowed when spark.sql.ansi.enabled is false.');
}

export function castCall(expr: Expr, type: T.DataType, mode: CastMode, settings: Settings): Call {
  if (!canCast(expr.type, type, mode)) throw refusal(expr, type, mode);
  const name = mode === 'try' ? 'try_cast' : 'cast';
  const isTotal = isUpCast(expr.type, type) || (expr.type.kind === 'string' && type === T.BINARY);
  const nullable = expr.nullable || (mode === 'try' ? !isTotal : castMayGiveNull(expr.type, type));
  // Spark leaves a cast to a nested type out of a column's name.
  const display: Display = ([text]) => (T.isNested(type) ? text : `${name.toUpperCase()}(${text} AS ${type.sql})`);
  const call: Call = {
    kind: 'call',
    name,
    args: [expr],
    type,
    nullable,
    display,
    implementation: implementationOf(expr, type, mode, settings),
  };
  return madeBy(call, { maker: 'cast', given: [expr], details: { type, mode }, settings });
}

const isIdentical = (a: T.DataType, b: T.DataType): boolean =>
  a === b || (a.kind === b.kind && JSON.stringify(a) === JSON.stringify(b));

/** A cast that coercion adds. It does not show in a column's name. `mode` defaults to the session's. */
export function implicitCast(expr: Expr, type: T.DataType, settings: Settings, mode = modeOf(settings)): Expr {
  if (isIdentical(expr.type, type)) return expr;
  return copyWith(castCall(expr, type, mode, settings), {
    origin: { args: [expr], display: ([text]: readonly string[]) => text },
  });
}

/** CAST, or with `orNull` TRY_CAST, as the user wrote it. */
export function explicitCast(expr: Expr, type: T.DataType, settings: Settings, orNull = false): Expr {
  return castCall(expr, type, orNull ? 'try' : modeOf(settings), settings);
}
