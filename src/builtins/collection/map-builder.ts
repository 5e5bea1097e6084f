import { SparkError } from '../../errors/index.js';
import { containsType, type DataType } from '../../types/index.js';
import { showTextOf } from '../../values/cast/cell-text.js';
import { type EqualityKey, equalityKeyOf } from '../../values/ordering.js';
import type { Settings } from '../../values/settings.js';
import type { MapValue, Value } from '../../values/value.js';
import type { CallSite } from '../definition.js';

export function checkMapKey(call: CallSite, type: DataType): void {
  if (containsType(type, ({ kind }) => kind === 'map' || kind === 'variant')) {
    throw call.mismatch('INVALID_MAP_KEY_TYPE', `a map's key cannot be ${type.sql}`);
  }
}

/** Makes maps. A repeated key is an error unless `spark.sql.mapKeyDedupPolicy` lets the last value win. */
export function mapBuilderOf(
  keyType: DataType,
  settings: Settings,
): (keys: readonly Value[], values: readonly Value[]) => MapValue {
  const keyOf = equalityKeyOf(keyType);
  const lastWins = settings.choice('spark.sql.mapKeyDedupPolicy') === 'LAST_WIN';
  return (givenKeys, givenValues) => {
    const places = new Map<EqualityKey, number>();
    const keys: Value[] = [];
    const values: Value[] = [];
    for (const [index, key] of givenKeys.entries()) {
      if (key === null) throw new SparkError('NULL_MAP_KEY', "A map's key cannot be null.");
      const identity = keyOf(key);
      if (!places.has(identity)) {
        // Spark stores -0.0 as the key 0.0.
        places.set(identity, keys.push(key === 0 ? 0 : key) - 1);
      } else if (!lastWins) {
        throw new SparkError(
          'DUPLICATED_MAP_KEY',
          `The map key ${showTextOf(keyType, settings.timeZone)(key)} comes twice. Set spark.sql.mapKeyDedupPolicy to LAST_WIN to keep the last value.`,
        );
      }
      values[places.get(identity)!] = givenValues[index];
    }
    return { keys, values };
  };
}
