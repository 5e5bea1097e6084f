import { SparkError } from '../../errors/index.js';
import { checkElementCount, checkValueLength } from '../../errors/limits.js';
import { anyNullable } from '../../plan/build.js';
import * as T from '../../types/index.js';
import { comparatorOf, nullsFirst } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { checkOrderable } from '../coercion/operands.js';
import { type ScalarDefinition, scalar } from '../definition.js';
import { fieldNameOf } from './constructors.js';
import { zeroIndex } from './lookups.js';
import { arrayAndElement, arrayAt, checkArrayFirst, equalityOf, type List } from './shared.js';

const nulls = (count: number): Value[] => new Array<Value>(Math.max(count, 0)).fill(null);

function inserted(items: List, position: number, item: Value): List {
  if (position === 0) throw zeroIndex('array_insert');
  checkElementCount(Math.abs(position), 'array_insert');
  const place = position > 0 ? position - 1 : items.length + position + 1;
  if (place < 0) return [item, ...nulls(-place), ...items];
  return [...items.slice(0, place), ...nulls(place - items.length), item, ...items.slice(place)];
}

function adder(name: string, position: number, summary: string): ScalarDefinition {
  return scalar({
    names: [name],
    signature: 'array: any, element: any -> array',
    summary,
    acceptsNull: true,
    run: (items: List | null, item: Value) => items && inserted(items, position, item),
    bind(call) {
      const { args, type } = arrayAndElement(call, 1, { ordered: false });
      return { args, type: new T.ArrayType(type.elementType), nullable: args[0].nullable };
    },
  });
}

function sliced(items: List, start: number, length: number): List {
  if (start === 0)
    throw new SparkError(
      'INVALID_PARAMETER_VALUE.START',
      'slice counts from 1, or back from -1, so it cannot start at 0.',
    );
  if (length < 0)
    throw new SparkError(
      'INVALID_PARAMETER_VALUE.LENGTH',
      `slice needs a length of 0 or more, and was given ${length}.`,
    );
  const from = start > 0 ? start - 1 : items.length + start;
  return from < 0 ? [] : items.slice(from, from + length);
}

function joined(items: readonly (string | null)[], delimiter: string, replacement?: string): string {
  const parts =
    replacement === undefined ? items.filter(item => item !== null) : items.map(item => item ?? replacement);
  checkValueLength(
    parts.reduce((length, part) => length + part.length + delimiter.length, 0),
    'array_join',
  );
  return parts.join(delimiter);
}

export const edits = [
  adder('array_append', -1, 'Adds an element to the end of an array.'),
  adder('array_prepend', 1, 'Adds an element to the start of an array.'),
  scalar({
    names: ['array_insert'],
    signature: 'array: any, pos: any, element: any -> array',
    summary: 'Puts an element at a place, counted from 1 or back from -1, padding with nulls to reach it.',
    acceptsNull: true,
    run: (items: List | null, position: number | null, item: Value) =>
      items === null || position === null ? null : inserted(items, position, item),
    bind(call) {
      if (![T.NULL, T.BYTE, T.SHORT, T.INT].some(allowed => allowed === call.types[1]))
        throw call.unexpectedType(1, 'INT');
      checkArrayFirst(call);
      const { args, type } = arrayAndElement(call, 2, { ordered: false });
      return { args, type: new T.ArrayType(type.elementType), nullable: anyNullable(args.slice(0, 2)) };
    },
  }),
  scalar({
    names: ['array_remove'],
    signature: 'array: any, element: any -> array',
    summary: 'Removes every element that equals a value.',
    bind(call) {
      checkArrayFirst(call);
      const { args, type } = arrayAndElement(call, 1);
      const equal = equalityOf(type.elementType);
      return { args, type, run: (items: List, unwanted: Value) => items.filter(item => !equal(item, unwanted)) };
    },
  }),
  scalar({
    names: ['array_compact'],
    signature: 'array: array -> array',
    summary: 'Removes the nulls from an array.',
    run: (items: List) => items.filter(item => item !== null),
    bind: call => ({ type: new T.ArrayType(arrayAt(call, 0).elementType, false) }),
  }),
  scalar({
    names: ['slice'],
    signature: 'array: array, start: int, length: int -> array',
    summary: 'Gives so many elements from a place, counted from 1 or back from -1.',
    run: sliced,
    bind: ({ types }) => ({ type: types[0] }),
  }),
  scalar({
    names: ['sort_array'],
    signature: 'array: array, ascendingOrder?: const strict boolean = true -> array',
    summary: 'Sorts an array, with nulls first when ascending and last when descending.',
    bind(call) {
      const type = arrayAt(call, 0);
      checkOrderable(call, type);
      const compare = nullsFirst(comparatorOf(type.elementType));
      return {
        type,
        run: (items: List, ascending: boolean) => items.toSorted(ascending ? compare : (a, b) => compare(b, a)),
      };
    },
  }),
  scalar({
    names: ['flatten'],
    signature: 'arrays: any -> array',
    summary: 'Joins the arrays in an array into one. It is null when one of them is.',
    run(arrays: readonly (List | null)[]) {
      if (arrays.includes(null)) return null;
      checkElementCount(
        arrays.reduce((count, items) => count + items!.length, 0),
        'flatten',
      );
      return arrays.flat();
    },
    bind(call) {
      const [type] = call.types;
      if (type.kind !== 'array' || type.elementType.kind !== 'array') throw call.unexpectedType(0, 'an ARRAY of ARRAY');
      return { type: type.elementType, nullable: call.args[0].nullable || type.containsNull };
    },
  }),
  scalar({
    names: ['arrays_zip'],
    signature: '...array: array -> array',
    summary: 'Makes an array of structs from the elements at the same place in each array, padding with nulls.',
    run: (...arrays: List[]) =>
      Array.from({ length: Math.max(0, ...arrays.map(items => items.length)) }, (_, index) =>
        arrays.map(items => items[index] ?? null),
      ),
    bind(call) {
      const fields = call.args.map((arg, index) =>
        T.field(fieldNameOf(arg) ?? `${index}`, arrayAt(call, index).elementType),
      );
      return { type: new T.ArrayType(new T.StructType(fields), false) };
    },
  }),
  scalar({
    names: ['array_join'],
    signature: 'array: array<string>, delimiter: strict string, nullReplacement?: strict string -> string',
    summary: "Joins an array's elements with a delimiter. Nulls are left out unless a replacement is given.",
    run: joined,
  }),
];
