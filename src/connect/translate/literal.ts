import { notImplemented } from '../../errors/index.js';
import { DAY_TIME, type DataType, STRING, sameType, YEAR_MONTH } from '../../types/index.js';
import { literalText } from '../../values/cast/literal-text.js';
import { decimalText } from '../../values/number/decimal.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { CalendarIntervalValue, Long, Value } from '../../values/value.js';
import type { Expression, Expression_Literal as Literal } from '../generated/protocol.js';
import { call, castTo, expression } from './build.js';
import { typeMessage } from './data-type.js';

function contentOf(value: Value, type: DataType): Literal['literalType'] {
  if (value === null) return { case: 'null', value: typeMessage(type) };
  switch (type.kind) {
    case 'boolean':
      return { case: 'boolean', value: value as boolean };
    case 'int':
      return { case: 'integer', value: value as number };
    case 'byte':
    case 'short':
    case 'float':
    case 'double':
    case 'date':
    case 'yearMonthInterval':
      return { case: type.kind, value: value as number };
    case 'long':
    case 'timestamp':
    case 'timestampNtz':
    case 'dayTimeInterval':
      return { case: type.kind, value: BigInt(value as Long) };
    case 'decimal': {
      const { precision, scale } = type;
      return { case: 'decimal', value: { value: decimalText(value as Long, scale), precision, scale } };
    }
    case 'string':
      return { case: 'string', value: value as string };
    case 'binary':
      return { case: 'binary', value: value as Uint8Array };
    case 'calendarInterval': {
      const { months, days, micros } = value as CalendarIntervalValue;
      return { case: 'calendarInterval', value: { months, days, microseconds: BigInt(micros) } };
    }
    default:
      return undefined;
  }
}

/** The protocol's literal for a value, if it has one. */
export function literalMessage(value: Value, type: DataType): Literal | undefined {
  const literalType = contentOf(value, type);
  return literalType && { literalType };
}

/** The types that the protocol's literals have, whatever their collation or their interval's fields. */
const PLAIN_TYPES: readonly DataType[] = [STRING, YEAR_MONTH, DAY_TIME];

export function literalExpression(value: Value, type: DataType): Expression {
  if (typeof value === 'string' && !value.isWellFormed()) {
    return castTo(type, expression('literal', { literalType: { case: 'binary', value: encodeUtf8(value) } }));
  }
  if (type.kind === 'variant' && value !== null)
    return call('parse_json', [literalExpression(literalText(value, type), STRING)]);
  const literal = literalMessage(value, type);
  if (!literal) throw notImplemented(`sending a literal of the type ${type.sql} to a cluster`);
  const plain = PLAIN_TYPES.find(({ kind }) => kind === type.kind) ?? type;
  return sameType(plain, type) ? expression('literal', literal) : castTo(type, expression('literal', literal));
}
