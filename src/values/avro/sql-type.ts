import { checkElementCount } from '../../errors/limits.js';
import * as T from '../../types/index.js';
import { signedBytes } from '../hash/words.js';
import type { FormatOptions } from '../record/options.js';
import { type AvroType, invalidAvroSchema, microsPerUnit, presentBranches } from './schema.js';

const PRIMITIVES = {
  null: T.NULL,
  boolean: T.BOOLEAN,
  int: T.INT,
  long: T.LONG,
  float: T.FLOAT,
  double: T.DOUBLE,
  string: T.STRING,
  enum: T.STRING,
  bytes: T.BINARY,
  fixed: T.BINARY,
};
const CATALYST_TYPES = [T.TIMESTAMP_NTZ, T.YEAR_MONTH, T.DAY_TIME];
const MAX_RECURSION = 15;

const allowsNull = (type: AvroType): boolean =>
  type.kind === 'null' || (type.kind === 'union' && type.branches.some(allowsNull));

/** The one type that stands for a union's branches, when they are one type or an integer or a float and its wider form. */
export function soleBranch(type: AvroType): AvroType | undefined {
  const branches = presentBranches(type);
  const kinds = branches
    .map(({ kind }) => kind)
    .sort()
    .join();
  if (kinds === 'int,long' || kinds === 'double,float') return { kind: kinds === 'int,long' ? 'long' : 'double' };
  return branches.length > 1 ? undefined : (branches[0] ?? { kind: 'null' });
}

/** The type that Spark reads an Avro type as. */
export function sqlTypeOf(root: AvroType, options: FormatOptions): T.DataType {
  const maxDepth = options.integer('recursiveFieldMaxDepth', -1);
  if (maxDepth > MAX_RECURSION) throw options.invalid('recursiveFieldMaxDepth', `at most ${MAX_RECURSION}`);
  const prefix = options.flag('enableStableIdentifiersForUnionType')
    ? (options.get('stableIdentifierPrefixForUnionType') ?? 'member_')
    : undefined;
  let visited = 0;

  /** Gives `undefined` for a record past the depth to which recursion is followed, and for what holds only that. */
  function convert(written: AvroType, path: readonly AvroType[]): T.DataType | undefined {
    checkElementCount(++visited * 16, 'The Avro schema');
    const type = soleBranch(written) ?? written;
    const fieldOf = (name: string, inner: AvroType, nullable: boolean): T.StructField[] => {
      const dataType = convert(inner, [...path, type]);
      return dataType ? [T.field(name, dataType, nullable)] : [];
    };
    switch (type.kind) {
      case 'union':
        return new T.StructType(
          presentBranches(type).flatMap((branch, i) => fieldOf(memberName(branch, i, prefix), branch, true)),
        );
      case 'array':
      case 'map': {
        const items = convert(type.items, path);
        const nullable = allowsNull(type.items);
        return (
          items && (type.kind === 'map' ? new T.MapType(T.STRING, items, nullable) : new T.ArrayType(items, nullable))
        );
      }
      case 'record': {
        const depth = path.filter(outer => outer === type).length;
        if (depth > 0 && maxDepth <= 0)
          throw invalidAvroSchema(`${type.name} holds itself; set recursiveFieldMaxDepth`);
        if (depth > 0 && depth >= maxDepth) return undefined;
        return new T.StructType(type.fields.flatMap(field => fieldOf(field.name, field.type, allowsNull(field.type))));
      }
      default:
        return annotatedType(type) ?? PRIMITIVES[type.kind];
    }
  }

  return convert(root, [])!;
}

function memberName(branch: AvroType, index: number, stablePrefix: string | undefined): string {
  return stablePrefix === undefined ? `member${index}` : stablePrefix + ('name' in branch ? branch.name : branch.kind);
}

function annotatedType(type: AvroType): T.DataType | undefined {
  if (!('logicalType' in type)) return undefined;
  const { kind, logicalType, precision = 0, scale = 0, catalystType } = type;
  if (kind === 'int' && logicalType === 'date') return T.DATE;
  if (microsPerUnit(type)) return logicalType!.startsWith('local') ? T.TIMESTAMP_NTZ : T.TIMESTAMP;
  const isDecimal =
    logicalType === 'decimal' && (kind === 'bytes' || kind === 'fixed') && precision > 0 && scale <= precision;
  return isDecimal
    ? new T.DecimalType(precision, scale)
    : CATALYST_TYPES.find(({ catalogString }) => catalogString === catalystType);
}

/** The Avro type that Spark writes a type as when it is given no schema. */
export function avroTypeOf(type: T.DataType, nullable: boolean): AvroType {
  if (nullable && type.kind !== 'null') return { kind: 'union', branches: [avroTypeOf(type, false), { kind: 'null' }] };
  switch (type.kind) {
    case 'array':
      return { kind: 'array', items: avroTypeOf(type.elementType, type.containsNull) };
    case 'map':
      return { kind: 'map', items: avroTypeOf(type.valueType, type.valueContainsNull) };
    case 'struct':
      return {
        kind: 'record',
        name: 'record',
        fields: type.fields.map(field => ({ name: field.name, type: avroTypeOf(field.dataType, field.nullable) })),
      };
    case 'decimal': {
      const { precision, scale } = type;
      return {
        kind: 'fixed',
        name: 'fixed',
        size: signedBytes(10n ** BigInt(precision)).length,
        logicalType: 'decimal',
        precision,
        scale,
      };
    }
    default:
      return { kind: primitiveKindOf(type), logicalType: T.isTimestamp(type) ? 'timestamp-micros' : undefined };
  }
}

export function primitiveKindOf({
  kind,
  sql,
}: T.DataType): 'null' | 'boolean' | 'int' | 'long' | 'float' | 'double' | 'string' | 'bytes' {
  if (kind === 'byte' || kind === 'short' || kind === 'date' || kind === 'yearMonthInterval') return 'int';
  if (kind === 'timestamp' || kind === 'timestampNtz' || kind === 'dayTimeInterval') return 'long';
  if (kind === 'binary') return 'bytes';
  if (kind in PRIMITIVES) return kind as 'null';
  throw invalidAvroSchema(`Avro has no type for ${sql}`);
}
