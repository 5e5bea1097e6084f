import { literal } from '../../plan/build.js';
import { STRING } from '../../types/index.js';
import type { Zone } from '../../values/datetime/zone.js';
import type { Long } from '../../values/value.js';
import { type ScalarDefinition, scalar } from '../definition.js';
import { sessionZone } from './zone.js';

function clock(names: string[], type: string, what: string, read: (now: Long, zone: Zone) => Long): ScalarDefinition {
  return scalar({
    names,
    signature: `-> ${type}`,
    summary: `${what} when the query began; the same for all its rows.`,
    display: (_, { name }) => `${name === 'curdate' ? 'current_date' : name}()`,
    neverFails: true,
    bind: call => ({
      start: ({ now }) => {
        const value = read(now, sessionZone(call));
        return () => value;
      },
    }),
  });
}

export const clockFunctions: readonly ScalarDefinition[] = [
  clock(['current_date', 'curdate'], 'date', "The date in the session's zone", (now, zone) => zone.dateOf(now)),
  clock(['current_timestamp', 'now'], 'timestamp', 'The instant', now => now),
  clock(['localtimestamp'], 'timestamp_ntz', "The time in the session's zone", (now, zone) => zone.toLocal(now)),
  scalar({
    names: ['current_timezone'],
    signature: '-> string',
    summary: "The session's time zone.",
    bind: ({ settings }) => literal(settings.timeZone, STRING),
  }),
];
