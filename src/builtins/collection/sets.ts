import * as T from '../../types/index.js';
import { type EqualityKey, equalityKeyOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { tightestType } from '../coercion/common-type.js';
import { checkOrderable } from '../coercion/operands.js';
import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { ANSI_IN_COLLECTIONS, arrayAt, type List } from './shared.js';

/** Set operations on lists of one element type, in which null is an element like any other. */
class Sets {
  private readonly keyOf: (item: Value) => EqualityKey | null;

  constructor(type: T.DataType) {
    const keyOf = equalityKeyOf(type);
    // Unlike grouping, these functions tell -0.0 from 0.0.
    this.keyOf = item => (item === null ? null : Object.is(item, -0) ? '-0' : keyOf(item));
  }

  /** The first of each kind of element. */
  distinct(items: List): List {
    const seen = new Set<EqualityKey | null>();
    return items.filter(item => seen.size < seen.add(this.keyOf(item)).size);
  }

  /** The elements that are in `others`, or that are not. */
  among(items: List, others: List, wanted: boolean): List {
    const keys = new Set(others.map(this.keyOf));
    return items.filter(item => keys.has(this.keyOf(item)) === wanted);
  }
}

const unsigned = (item: Value): Value => (item === 0 ? 0 : item);

function twoArrays(call: CallSite): { args: BoundScalar['args']; element: T.DataType; nulls: boolean[] } {
  const [left, right] = call.types;
  const element =
    left.kind === 'array' &&
    right.kind === 'array' &&
    tightestType(left.elementType, right.elementType, ANSI_IN_COLLECTIONS);
  if (!element)
    throw call.mismatch(
      'BINARY_ARRAY_DIFF_TYPES',
      `it needs two arrays of one type, and has ${left.sql} and ${right.sql}`,
    );
  checkOrderable(call, element);
  const nulls = [0, 1].map(index => arrayAt(call, index).containsNull);
  return {
    element,
    nulls,
    args: call.args.map((arg, index) => call.cast(arg, new T.ArrayType(element, nulls[index]))),
  };
}

function setOperation(
  name: string,
  summary: string,
  containsNull: (left: boolean, right: boolean) => boolean,
  combine: (sets: Sets, left: List, right: List) => List,
): ScalarDefinition {
  return scalar({
    names: [name],
    signature: 'array1: any, array2: any -> array',
    summary,
    bind(call) {
      const { args, element, nulls } = twoArrays(call);
      const sets = new Sets(element);
      const run = (left: List, right: List): List => sets.distinct(combine(sets, left, right));
      return { args, type: new T.ArrayType(element, containsNull(nulls[0], nulls[1])), run };
    },
  });
}

export const setFunctions = [
  scalar({
    names: ['array_distinct'],
    signature: 'array: array -> array',
    summary: 'Removes the repeats from an array.',
    bind(call) {
      const type = arrayAt(call, 0);
      checkOrderable(call, type);
      const sets = new Sets(type.elementType);
      return { type, run: (items: List) => sets.distinct(items) };
    },
  }),
  setOperation(
    'array_union',
    'Gives the distinct elements of both arrays.',
    (a, b) => a || b,
    (_, a, b) => [...a, ...b],
  ),
  setOperation(
    'array_intersect',
    'Gives the distinct elements that both arrays hold.',
    (a, b) => a && b,
    (sets, a, b) => sets.among(a, b, true),
  ),
  setOperation(
    'array_except',
    'Gives the distinct elements that only the first array holds.',
    a => a,
    (sets, a, b) => sets.among(a, b, false),
  ),
  scalar({
    names: ['arrays_overlap'],
    signature: 'array1: any, array2: any -> boolean',
    summary: 'Tells whether two arrays share an element. It is null when they do not but a null might be one.',
    bind(call) {
      const { args, element, nulls } = twoArrays(call);
      const sets = new Sets(element);
      const run = (left: List, right: List): Value => {
        if (sets.among(left.map(unsigned), right.map(unsigned), true).some(item => item !== null)) return true;
        return left.length > 0 && right.length > 0 && (left.includes(null) || right.includes(null)) ? null : false;
      };
      return { args, run, nullable: nulls.includes(true) || call.args.some(arg => arg.nullable) };
    },
  }),
];
