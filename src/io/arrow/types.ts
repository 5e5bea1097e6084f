import { notImplemented } from '../../errors/index.js';
import { checkNesting } from '../../errors/limits.js';
import { parseDataType } from '../../sql/index.js';
import * as T from '../../types/index.js';
import { Type } from './type-ids.js';

/** An Arrow type as Flechette describes it. Each kind has only some of these. */
export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly signed?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly timezone?: string | null;
  readonly stride?: number;
  readonly dictionary?: ArrowType;
  /** A dictionary's id in its file, and the type of its codes. */
  readonly id?: number;
  readonly indices?: ArrowType;
  readonly children?: readonly ArrowField[] | null;
}

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
  readonly nullable: boolean;
  readonly metadata?: ReadonlyMap<string, string> | null;
}

/** Keeps what an Arrow type cannot say: a string's collation, and an interval's fields. */
export const TYPE_KEY = 'flintframe.type';

/** An unsigned integer takes the next wider type. */
const INTEGERS = [T.BYTE, T.SHORT, T.INT, T.LONG, new T.DecimalType(20, 0)];

/** Spark marks a VARIANT on the second field of a struct. */
export const isVariant = ({ children }: ArrowType): boolean =>
  children?.length === 2 && children[1].metadata?.get('variant') === 'true';

/** Spark's type for an Arrow type. */
export function sparkTypeOf(type: ArrowType, depth = 0): T.DataType {
  checkNesting(depth, 'The Arrow schema');
  const inner = (fields = type.children!): T.StructField[] => fields.map(each => sparkFieldOf(each, depth + 1));
  switch (type.typeId) {
    case Type.Null:
      return T.NULL;
    case Type.Bool:
      return T.BOOLEAN;
    case Type.Int:
      if (![8, 16, 32, 64].includes(type.bitWidth!)) throw new TypeError('an integer has no usual width');
      return INTEGERS[Math.log2(type.bitWidth!) - (type.signed ? 3 : 2)];
    case Type.Float:
      return type.precision === 2 ? T.DOUBLE : T.FLOAT;
    case Type.Decimal:
      return new T.DecimalType(type.precision, type.scale);
    case Type.Date:
      return T.DATE;
    case Type.Timestamp:
      return type.timezone ? T.TIMESTAMP : T.TIMESTAMP_NTZ;
    case Type.Duration:
      return T.DAY_TIME;
    case Type.Interval:
      return type.unit === 0 ? T.YEAR_MONTH : T.CALENDAR_INTERVAL;
    case Type.Time:
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return T.STRING;
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return T.BINARY;
    case Type.List:
    case Type.LargeList:
    case Type.ListView:
    case Type.LargeListView:
    case Type.FixedSizeList:
      return new T.ArrayType(inner()[0].dataType);
    case Type.Map: {
      const [key, value] = inner(type.children![0].type.children!);
      return new T.MapType(key.dataType, value.dataType);
    }
    case Type.Struct:
      return isVariant(type) ? T.VARIANT : new T.StructType(inner(type.children ?? []));
    case Type.Dictionary:
      return sparkTypeOf(type.dictionary!, depth + 1);
    case Type.RunEndEncoded:
      return inner()[1].dataType;
    default:
      throw notImplemented("Arrow's union types");
  }
}

/** Every field may hold null, since Arrow's writers do not all keep their word. */
export function sparkFieldOf({ name, type, metadata }: ArrowField, depth = 0): T.StructField {
  const found = sparkTypeOf(type, depth);
  const noted = metadata?.has(TYPE_KEY) ? parseDataType(metadata.get(TYPE_KEY)!) : found;
  return T.field(name ?? '', noted.kind === found.kind && !T.isNested(found) ? noted : found);
}
