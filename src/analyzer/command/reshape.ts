import { callOf } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { type DataType, sameType } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { MapValue, Value } from '../../values/value.js';
import { sameName } from '../names/same-name.js';

type Mapper = (value: Value) => Value;

function reorderer(from: DataType, to: DataType, settings: Settings): Mapper {
  const mapper = nestedReorderer(from, to, settings);
  return mapper ? value => (value === null ? null : mapper(value)) : value => value;
}

function nestedReorderer(from: DataType, to: DataType, settings: Settings): Mapper | undefined {
  if (from.kind === 'array' && to.kind === 'array') {
    const element = reorderer(from.elementType, to.elementType, settings);
    return array => (array as Value[]).map(element);
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const [key, value] = [
      reorderer(from.keyType, to.keyType, settings),
      reorderer(from.valueType, to.valueType, settings),
    ];
    return map => ({ keys: (map as MapValue).keys.map(key), values: (map as MapValue).values.map(value) });
  }
  if (from.kind !== 'struct' || to.kind !== 'struct') return undefined;
  const readers = to.fields.map(({ name, dataType }): ((struct: Value[]) => Value) => {
    const index = from.fields.findIndex(field => sameName(field.name, name, settings));
    if (index < 0) return () => null;
    const inner = reorderer(from.fields[index].dataType, dataType, settings);
    return struct => inner(struct[index]);
  });
  return struct => readers.map(read => read(struct as Value[]));
}

/** Matches struct fields by name at every depth, with null for a missing one. `type` must have the same atomic types. */
export function reordered(expr: Expr, type: DataType, settings: Settings): Expr {
  if (sameType(expr.type, type)) return expr;
  return callOf('reorder_fields', [expr], type, { run: reorderer(expr.type, type, settings), neverFails: true });
}
