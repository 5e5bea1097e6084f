import { DAYS_PER_CYCLE, modulo, SECONDS_PER_DAY } from './calendar.js';

/** An offset that holds until a moment, after which the next one does. */
interface Span {
  readonly offset: number;
  readonly until: number;
  readonly next: Span | undefined;
}

/** About 1800. Until well after it, every region kept its local mean time. */
const FIRST_SECOND = -5_368_709_120;
/** About 2106, after the last change of rules that any region has announced. From then on they repeat. */
const REPEATING_FROM = 2 ** 32;
const CYCLE = DAYS_PER_CYCLE * SECONDS_PER_DAY;
/** Offsets are looked up 48 days at a time, with probes close enough that none lasts between two of them. */
const BLOCK = 2 ** 22;
const PROBE_STEP = 2 ** 19;

/** A region's offset from UTC at any second. `Intl` is slow, so it is asked once for each stretch of time. */
export function regionOffsets(format: Intl.DateTimeFormat): (seconds: number) => number {
  const blocks = new Array<Span | undefined>(Math.ceil((REPEATING_FROM + CYCLE - FIRST_SECOND) / BLOCK));

  function probe(seconds: number): number {
    const match = /([+\u2212-])(\d\d):(\d\d)(?::(\d\d))?$/.exec(format.format(seconds * 1000));
    if (!match) return 0;
    const size = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4] ?? 0);
    return match[1] === '+' ? size : 0 - size;
  }

  function spansFrom(start: number, end: number): Span {
    const offset = probe(start);
    for (let same = start; same < end; same += PROBE_STEP) {
      let changed = Math.min(same + PROBE_STEP, end);
      if (probe(changed) === offset) continue;
      while (changed - same > 1) {
        const middle = Math.floor((same + changed) / 2);
        if (probe(middle) === offset) same = middle;
        else changed = middle;
      }
      return { offset, until: changed, next: spansFrom(changed, end) };
    }
    return { offset, until: Infinity, next: undefined };
  }

  function load(index: number): Span {
    const start = FIRST_SECOND + index * BLOCK;
    blocks[index] = spansFrom(start, start + BLOCK);
    return blocks[index];
  }

  return seconds => {
    const moment =
      seconds < REPEATING_FROM
        ? Math.max(seconds, FIRST_SECOND)
        : REPEATING_FROM + modulo(seconds - REPEATING_FROM, CYCLE);
    const index = ((moment - FIRST_SECOND) / BLOCK) | 0;
    let span = blocks[index] ?? load(index);
    while (moment >= span.until) span = span.next!;
    return span.offset;
  };
}
