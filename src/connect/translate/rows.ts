import type { Table } from '../../columns/table.js';
import { encodeArrow } from '../../io/arrow/ipc.js';
import type { Attribute } from '../../plan/expr.js';
import {
  ArrayType,
  containsType,
  type DataType,
  field,
  isAnsiInterval,
  MapType,
  STRING,
  StructType,
} from '../../types/index.js';
import type { Expression, Relation } from '../generated/protocol.js';
import { castTo, expression, relation } from './build.js';

/** Local rows as a relation. `data` is the node inside it that holds the bytes, once `fill` has been given the rows. */
export interface SentRows {
  readonly whole: Relation;
  readonly data: Relation;
  fill(table: Table): void;
}

const hasRepeatedNames = ({ fields }: StructType): boolean =>
  new Set(fields.map(({ name }) => name)).size < fields.length;

/** Spark's Arrow reader knows no collation and no interval's fields, and loses a field whose name repeats. */
const isBeyondArrow = (type: DataType): boolean =>
  isAnsiInterval(type) ||
  (type.kind === 'string' && type.collation !== STRING.collation) ||
  (type.kind === 'struct' && hasRepeatedNames(type));

function numbered(type: DataType): DataType {
  if (type.kind === 'array') return new ArrayType(numbered(type.elementType), type.containsNull);
  if (type.kind === 'map') return new MapType(numbered(type.keyType), numbered(type.valueType), type.valueContainsNull);
  if (type.kind !== 'struct') return type;
  return new StructType(
    type.fields.map(({ dataType, nullable }, index) => field(`_${index}`, numbered(dataType), nullable)),
  );
}

/** Rows as Arrow, under names that cannot repeat, and above them a step that restores their names and types. */
export function sentRows(columns: readonly Attribute[]): SentRows {
  const needsCast = columns.map(({ type }) => containsType(type, isBeyondArrow));
  const fields = columns.map(({ type, nullable }, index) =>
    field(`_${index}`, needsCast[index] ? numbered(type) : type, nullable),
  );
  const data: Relation = {};
  const fill = (table: Table): void => {
    data.relType = (
      fields.length > 0
        ? relation('localRelation', { data: encodeArrow({ fields, table }) })
        : relation('range', { start: 0n, end: BigInt(table.length), step: 1n })
    ).relType;
  };
  const expressions = columns.map(({ name, type, metadata }, index): Expression => {
    const sent = expression('unresolvedAttribute', { unparsedIdentifier: fields[index].name });
    return expression('alias', {
      expr: needsCast[index] ? castTo(type, sent) : sent,
      name: [name],
      metadata: JSON.stringify(metadata),
    });
  });
  return { whole: relation('project', { input: data, expressions }), data, fill };
}
