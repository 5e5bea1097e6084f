import { type DataType, TIMESTAMP_NTZ } from '../../types/index.js';
import { UTC, type Zone, zoneOf } from '../../values/datetime/zone.js';
import type { CallSite } from '../definition.js';

export const sessionZone = (call: CallSite): Zone => zoneOf(call.settings.timeZone);

/** The zone that a timestamp's local time is read in. */
export function zoneFor(call: CallSite, type: DataType): Zone {
  return type === TIMESTAMP_NTZ ? UTC : sessionZone(call);
}
