import { checkElementCount } from '../../errors/limits.js';
import type { Expr } from '../../plan/expr.js';
import * as T from '../../types/index.js';
import { comparatorOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { tightestType } from '../coercion/common-type.js';
import { checkOrderable } from '../coercion/operands.js';
import type { CallSite } from '../definition.js';

/** The functions of arrays and maps match an element by the older rules in both modes, so INT meets FLOAT in FLOAT. */
export const ANSI_IN_COLLECTIONS = false;

/** An array's value. */
export type List = readonly Value[];

export const arrayAt = (call: CallSite, index: number): T.ArrayType => call.types[index] as T.ArrayType;

export const mapAt = (call: CallSite, index: number): T.MapType => call.types[index] as T.MapType;

/** Tests two values of a type for equality. The second is not null. */
export function equalityOf(type: T.DataType): (item: Value, wanted: Value) => boolean {
  const compare = comparatorOf(type);
  return (item, wanted) => item !== null && compare(item, wanted) === 0;
}

/** The first argument, an array, and the one at `index`, cast so that the latter has the type of the elements. */
export function arrayAndElement(
  call: CallSite,
  index: number,
  { find = tightestType, ordered = true } = {},
): { args: Expr[]; type: T.ArrayType } {
  const [array, element] = [call.types[0], call.types[index]];
  if (array.kind !== 'array') throw call.unexpectedType(0, 'ARRAY');
  const common = find(array.elementType, element, ANSI_IN_COLLECTIONS);
  if (!common) throw call.mismatch('ARRAY_FUNCTION_DIFF_TYPES', `${array.sql} cannot hold ${element.sql}`);
  if (ordered) checkOrderable(call, common);
  const type = new T.ArrayType(common, array.containsNull);
  return {
    type,
    args: call.args.map((arg, at) => (at === 0 ? call.cast(arg, type) : at === index ? call.cast(arg, common) : arg)),
  };
}

/** Most functions report a first argument that is no array by its place. These few report the pair. */
export function checkArrayFirst(call: CallSite): void {
  const [type] = call.types;
  if (type.kind !== 'array') throw call.mismatch('ARRAY_FUNCTION_DIFF_TYPES', `it takes an array, not ${type.sql}`);
}

export function refuseUntypedNull(call: CallSite): void {
  if (call.types.includes(T.NULL)) throw call.mismatch('NULL_TYPE', 'an argument is a NULL with no type; cast it');
}

/** Refuses to hold so many copies of nested values. They are shared at first, and whatever reads them pays for each. */
export function checkCopies(values: List, copies: number, maker: string): void {
  let elements = 0;
  for (const pending = [values]; pending.length > 0; ) {
    const list = pending.pop()!;
    elements += list.length;
    checkElementCount(elements * copies, maker);
    for (const value of list) {
      if (Array.isArray(value)) pending.push(value);
      else if (typeof value === 'object' && value && 'values' in value && Array.isArray(value.values))
        pending.push(value.values);
    }
  }
}
