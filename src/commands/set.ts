import { warnIfUnheeded } from '#unheeded-settings';
import type { Context } from '../analyzer/context.js';
import { constantScope } from '../analyzer/expression/constant.js';
import { resolve } from '../analyzer/expression/resolve.js';
import type { SessionState } from '../analyzer/session-state.js';
import { AnalysisError } from '../errors/index.js';
import type { ExprNode } from '../syntax/expr.js';
import type { QueryNode } from '../syntax/query.js';
import type { SetSetting } from '../syntax/statement.js';
import { findZone, offsetText } from '../values/datetime/zone.js';
import { Settings, TIME_ZONE_KEY } from '../values/settings.js';
import { textResult } from './result.js';

const MAX_OFFSET_SECONDS = 18 * 3600;

/** Changes a setting, for `SET` and for `spark.conf` alike. */
export function changeSetting(state: SessionState, key: string, value: string): void {
  if (key === TIME_ZONE_KEY && !findZone(value)) {
    const message = `'${value}' is not a time zone. Use a region such as Europe/Oslo, or an offset such as +02:00.`;
    throw new AnalysisError('INVALID_CONF_VALUE.TIME_ZONE', message);
  }
  state.settings = state.settings.with(key, value);
  if (!state.isRemote) warnIfUnheeded(key, value);
}

export function set({ key, value }: Omit<SetSetting, 'kind'>, state: SessionState): QueryNode {
  if (key !== undefined && value !== undefined) {
    if (state.variables.has(key.toLowerCase().replace(/^(system\.)?session\./, ''))) {
      throw new AnalysisError('UNSUPPORTED_FEATURE.SET_VARIABLE_USING_SET', `${key} is a variable. Write SET VAR.`);
    }
    changeSetting(state, key, value);
  }
  const keys = key === undefined ? [...state.settings.entries.keys()].sort() : [key];
  return textResult(
    'key value',
    keys.map(name => [name, value ?? state.settings.get(name) ?? '<undefined>']),
  );
}

export function reset(key: string | undefined, state: SessionState): void {
  state.settings = key === undefined ? new Settings() : state.settings.without(key);
}

export function setTimeZone(zone: ExprNode | undefined, context: Context): QueryNode {
  return set({ key: TIME_ZONE_KEY, value: zone ? zoneId(zone, context) : new Settings().timeZone }, context.state);
}

function zoneId(node: ExprNode, context: Context): string {
  const expr = resolve(node, constantScope(context));
  const value = expr.kind === 'literal' ? expr.value : null;
  if (typeof value === 'string') return value;
  const seconds = expr.type.kind === 'dayTimeInterval' && value !== null ? Number(value) / 1e6 : Number.NaN;
  if (Number.isInteger(seconds) && Math.abs(seconds) <= MAX_OFFSET_SECONDS) return offsetText(seconds);
  throw new AnalysisError(
    'INVALID_INTERVAL_FORMAT.TIMEZONE_INTERVAL_OUT_OF_RANGE',
    "SET TIME ZONE takes LOCAL, a zone's name in quotes, or an interval of whole seconds within 18 hours.",
  );
}
