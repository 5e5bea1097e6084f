import type { Bounds, Source } from '../../plan/source.js';
import * as T from '../../types/index.js';
import { casterOf } from '../../values/cast/caster.js';
import { add } from '../../values/long.js';
import type { Long, Value } from '../../values/value.js';
import type { FileSplit } from '../format.js';
import type { DataFile } from './actions.js';

interface FileStatistics {
  readonly minValues?: Record<string, unknown>;
  readonly maxValues?: Record<string, unknown>;
}

function statisticsOf({ stats }: DataFile): FileStatistics {
  try {
    return JSON.parse(stats ?? '{}') ?? {};
  } catch {
    return {};
  }
}

/** Only what JSON keeps exactly is used. Text may have been cut, and floats leave out NaN. */
function boundOf(json: unknown, type: T.DataType): Value | undefined {
  if (T.isIntegral(type)) return Number.isSafeInteger(json) ? (json as number) : undefined;
  const isExact =
    typeof json === 'string' && T.isDatetime(type) && (type !== T.TIMESTAMP || /(Z|[+-]\d\d:\d\d)$/.test(json));
  return isExact ? (casterOf(T.STRING, type, { mode: 'try', timeZone: 'UTC' })(json) ?? undefined) : undefined;
}

/** The source, with the log's bounds for each file where its footer has none, as for Spark's timestamps. */
export function withLogBounds(
  source: Source<FileSplit>,
  fields: readonly T.StructField[],
  files: readonly DataFile[],
): Source<FileSplit> {
  const parsed: FileStatistics[] = [];
  const bounds = (split: FileSplit, column: number): Bounds | undefined => {
    const [own, { name, dataType }] = [source.bounds?.(split, column), fields[column]];
    if (own?.min !== undefined || own?.constant !== undefined) return own;
    parsed[split.file] ??= statisticsOf(files[split.file]);
    const { minValues, maxValues } = parsed[split.file];
    const [min, max] = [boundOf(minValues?.[name], dataType), boundOf(maxValues?.[name], dataType)];
    // Times are cut to milliseconds.
    const isCut = max !== undefined && T.isDatetime(dataType) && dataType !== T.DATE;
    return { ...own, min, max: isCut ? add(max as Long, 999) : max };
  };
  const { label, rows, waits, portable } = source;
  return {
    label: label.replace('Parquet', 'Delta'),
    rows,
    waits,
    portable,
    bounds,
    splits: request => source.splits(request),
    read: (split, request) => source.read(split, request),
  };
}
