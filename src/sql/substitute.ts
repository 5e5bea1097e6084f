import { checkValueLength } from '../errors/limits.js';
import type { Settings } from '../values/settings.js';

const REFERENCE = /\$\{(?:(?:spark|sparkconf|hivevar|hiveconf):)?([^\s${}]+)\}/g;

/** The text with the value of each setting that it names as `${key}`. A key that was not set stays as it is written. */
export function substituted(text: string, settings: Settings): string {
  if (!text.includes('${') || !settings.flag('spark.sql.variable.substitute')) return text;
  const { entries } = settings;
  const values = new Map<string, string | undefined>();
  const expand = (written: string): string => {
    let length = written.length;
    return written.replace(REFERENCE, (whole, key: string) => {
      const value = entries.get(key) ?? entries.get(`hivevar:${key}`) ?? entries.get(`hiveconf:${key}`);
      // A key has no value while its own is worked out, so one that names itself ends there.
      if (value !== undefined && !values.has(key)) values.set(key, undefined).set(key, expand(value));
      const result = values.get(key) ?? whole;
      length += result.length;
      checkValueLength(length, 'Substituting settings');
      return result;
    });
  };
  return expand(text);
}
