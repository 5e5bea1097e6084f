import { checkedTimestamp } from '../../values/datetime/arithmetic.js';
import { zoneOf } from '../../values/datetime/zone.js';
import type { Long } from '../../values/value.js';
import { lastResult, type ScalarDefinition, scalar } from '../definition.js';

export const zoneFunctions: readonly ScalarDefinition[] = [
  scalar({
    names: ['from_utc_timestamp'],
    signature: 'timestamp: timestamp, zone: string -> timestamp',
    summary: "Moves a timestamp by the zone's offset, so that in UTC it reads as the zone's clocks did.",
    bind: () => {
      const find = lastResult(zoneOf);
      return { run: (instant: Long, id: string) => checkedTimestamp(find(id).toLocal(instant)) };
    },
  }),
  scalar({
    names: ['to_utc_timestamp'],
    signature: 'timestamp: timestamp, zone: string -> timestamp',
    summary: "Takes a timestamp's reading in UTC as a time on the zone's clocks, and gives that instant.",
    bind: () => {
      const find = lastResult(zoneOf);
      return { run: (local: Long, id: string) => checkedTimestamp(find(id).toInstant(local)) };
    },
  }),
  scalar({
    names: ['convert_timezone'],
    signature: [
      'to: string, time: timestamp_ntz -> timestamp_ntz',
      'from: string, to: string, time: timestamp_ntz -> timestamp_ntz',
    ],
    summary: "The time in one zone when it is the given time in another, or in the session's.",
    display: args => `convert_timezone(${args.length === 2 ? 'current_timezone(), ' : ''}${args.join(', ')})`,
    bind: ({ args, call }) => {
      const [source, target] = [lastResult(zoneOf), lastResult(zoneOf)];
      return {
        args: args.length === 2 ? [call('current_timezone'), ...args] : args,
        run: (from: string, to: string, local: Long) =>
          checkedTimestamp(target(to).toLocal(source(from).toInstant(local))),
      };
    },
  }),
];
