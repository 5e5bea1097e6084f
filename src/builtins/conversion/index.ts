import * as T from '../../types/index.js';
import { explicitCast } from '../coercion/cast.js';
import { type FunctionDefinition, scalar } from '../definition.js';

const TARGETS: readonly T.DataType[] = [
  T.BOOLEAN,
  T.BYTE,
  T.SHORT,
  T.INT,
  T.LONG,
  T.FLOAT,
  T.DOUBLE,
  new T.DecimalType(),
  T.DATE,
  T.TIMESTAMP,
  T.BINARY,
  T.STRING,
];

export const conversions: readonly FunctionDefinition[] = TARGETS.map(type => {
  const name = type.kind === 'decimal' ? 'decimal' : type.catalogString;
  return scalar({
    names: [name],
    signature: `value: any -> ${name}`,
    summary: `Casts the value to ${type.sql}.`,
    // Spark names the column after the argument alone.
    display: ([value]) => value,
    bind: ({ args, settings }) => explicitCast(args[0], type, settings),
  });
});
