import { readerOf } from '../../columns/index.js';
import type { Bounds } from '../../plan/source.js';
import * as T from '../../types/index.js';
import type { Value } from '../../values/value.js';
import { firstSharedOf } from './calendar.js';
import { valuesIn, widthOfValue } from './decode/values.js';
import type { FileMetadata, Statistics } from './metadata.js';
import type { Leaf } from './shapes.js';

/** Our first release scaled the bounds of small decimals twice, so none of its statistics are used. */
const FORMAT_VERSION_1 = 'flintframe';
/** The library that it wrote with does the same, and early parquet-cpp compared the bytes of decimals wrongly. */
const WRONG_DECIMALS = /^(hyparquet|parquet-cpp version)/;

function valueIn(stored: Uint8Array | undefined, leaf: Leaf): Value | undefined {
  if (!stored) return undefined;
  let bytes = stored;
  if (leaf.element.type === 'BYTE_ARRAY') {
    bytes = new Uint8Array(stored.length + 4);
    new DataView(bytes.buffer).setInt32(0, stored.length, true);
    bytes.set(stored, 4);
  } else if (stored.length !== (widthOfValue(leaf) || 1)) return undefined;
  try {
    const value = readerOf(valuesIn('PLAIN', bytes, 1, leaf))(0);
    // Text may have been cut inside a character.
    return typeof value === 'string' && !value.isWellFormed() ? undefined : value;
  } catch {
    // The action that meets the value itself will tell what is wrong with it.
    return undefined;
  }
}

function rangeIn(statistics: Statistics, leaf: Leaf, footer: FileMetadata): Bounds {
  const [{ type, order, element }, writer] = [leaf, footer.created_by ?? ''];
  const isBytesDecimal = type.kind === 'decimal' && element.type === 'BYTE_ARRAY';
  if (!order || (type.kind === 'decimal' && WRONG_DECIMALS.test(writer))) return {};
  if (isBytesDecimal && (statistics.is_min_value_exact === false || statistics.is_max_value_exact === false)) return {};
  const isOwnOrder = statistics.min_value && /ORDER$/.test(footer.column_orders?.[leaf.index] ?? '');
  const stored = isOwnOrder
    ? [statistics.min_value, statistics.max_value]
    : order === 'signed'
      ? [statistics.min, statistics.max]
      : [];
  const [min, max] = stored.map(bytes => valueIn(bytes, leaf));
  if (Number.isNaN(min) || Number.isNaN(max)) return {};
  if (leaf.isRebased && !((min as number) >= firstSharedOf(type) + (type === T.DATE ? 0 : 864e8))) return {};
  // Writers leave NaN out of their bounds, and to Spark it is the greatest. We write no bounds around one.
  const mayHaveNaN = T.isFloating(type) && statistics.nan_count !== 0 && !writer.startsWith('flintframe version');
  return { min, max: mayHaveNaN ? undefined : max };
}

/** What a chunk's statistics surely say of a column that is not nested. */
export function boundsOf(statistics: Statistics | undefined, leaf: Leaf, footer: FileMetadata): Bounds {
  const isTrusted = statistics && footer.created_by !== FORMAT_VERSION_1;
  const stated = isTrusted && statistics.null_count! >= 0 ? statistics.null_count : undefined;
  return { ...(isTrusted && rangeIn(statistics, leaf, footer)), nulls: leaf.defined === 0 ? 0 : stated };
}
