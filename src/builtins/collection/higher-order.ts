import { SparkError } from '../../errors/index.js';
import { anyNullable } from '../../plan/build.js';
import type { Lambda } from '../../plan/expr.js';
import type { LambdaValue } from '../../plan/implementation.js';
import * as T from '../../types/index.js';
import { comparatorOf, type EqualityKey, equalityKeyOf } from '../../values/ordering.js';
import type { MapValue, Value } from '../../values/value.js';
import { widerType } from '../coercion/common-type.js';
import { checkOrderable } from '../coercion/operands.js';
import { type CallSite, type LambdaParameter, type ScalarDefinition, scalar } from '../definition.js';
import { checkMapKey, mapBuilderOf } from './map-builder.js';
import { arrayAt, type List, mapAt } from './shared.js';

const INDEX: LambdaParameter = { type: T.INT, nullable: false };
const optional = (type: T.DataType): LambdaParameter => ({ type, nullable: true });

/** These functions take no untyped NULL for a collection. */
function checkKind(call: CallSite, index: number, kind: 'array' | 'map'): void {
  if (call.types[index].kind !== kind) throw call.unexpectedType(index, kind.toUpperCase());
}

function elementOf(call: CallSite, index = 0): LambdaParameter {
  checkKind(call, index, 'array');
  return { type: arrayAt(call, index).elementType, nullable: arrayAt(call, index).containsNull };
}

function entryOf(call: CallSite, index = 0): [key: LambdaParameter, value: LambdaParameter] {
  checkKind(call, index, 'map');
  const { keyType, valueType, valueContainsNull } = mapAt(call, index);
  return [
    { type: keyType, nullable: false },
    { type: valueType, nullable: valueContainsNull },
  ];
}

const indexedLambda = (call: CallSite): Lambda =>
  call.lambda(1, call.lambdaArity(1) === 2 ? [elementOf(call), INDEX] : [elementOf(call)]);

function predicate(call: CallSite, lambda: Lambda): Lambda {
  if (lambda.type === T.BOOLEAN) return lambda;
  throw call.mismatch('UNEXPECTED_INPUT_TYPE', `its lambda must give BOOLEAN, and gives ${lambda.type.sql}`);
}

function quantifier(name: string, settling: boolean, summary: string): ScalarDefinition {
  return scalar({
    names: [name],
    signature: 'array: any, predicate: lambda -> boolean',
    summary,
    run(items: List, holds: LambdaValue) {
      let result: Value = !settling;
      for (const item of items) {
        const value = holds(item);
        if (value === settling) return settling;
        if (value === null) result = null;
      }
      return result;
    },
    bind: call => ({ args: [call.args[0], predicate(call, call.lambda(1, [elementOf(call)]))] }),
  });
}

const VARIABLE = 'namedlambdavariable()';
const [IS_NULL, test] = [
  `(${VARIABLE} IS NULL)`,
  (operator: string): string => `(${VARIABLE} ${operator} ${VARIABLE})`,
];
/** Spark's name for the column spells out the comparator that it uses by default. */
const DEFAULT_ORDER = `(IF((${IS_NULL} AND ${IS_NULL}), 0, (IF(${IS_NULL}, 1, (IF(${IS_NULL}, -1, (IF(${test('<')}, -1, (IF(${test('>')}, 1, 0))))))))))`;

const arraySort = scalar({
  names: ['array_sort'],
  signature: 'array: any, comparator?: lambda -> array',
  summary:
    'Sorts an array in ascending order with nulls last, or by a comparator that gives a negative, zero or positive INT.',
  display: ([array, comparator]) =>
    `array_sort(${array}, ${comparator ?? `lambdafunction(${DEFAULT_ORDER}, ${VARIABLE}, ${VARIABLE})`})`,
  bind(call) {
    const [element, [type]] = [elementOf(call), call.types];
    if (call.args.length === 1) {
      checkOrderable(call, type);
      const compare = comparatorOf(element.type);
      return {
        type,
        run: (items: List) =>
          items.toSorted((a, b) =>
            a === null || b === null ? Number(a === null) - Number(b === null) : compare(a, b),
          ),
      };
    }
    const comparator = call.lambda(1, [element, element]);
    if (comparator.type !== T.INT)
      throw call.mismatch('UNEXPECTED_RETURN_TYPE', `its comparator must give INT, and gives ${comparator.type.sql}`);
    const run = (items: List, compare: LambdaValue): List =>
      items.toSorted((a, b) => {
        const order = compare(a, b);
        if (order === null)
          throw new SparkError(
            'COMPARATOR_RETURNS_NULL',
            'The comparator of array_sort gave null. Handle null elements in it.',
          );
        return order as number;
      });
    return { type, args: [call.args[0], comparator], nullable: call.args[0].nullable, run };
  },
});

const reduce = scalar({
  names: ['aggregate', 'reduce'],
  signature: 'array: any, start: any, merge: lambda, finish?: lambda -> value',
  summary: 'Folds an array into one value, from a start and through a merge of the state with each element.',
  display: ([array, start, merge, finish], { name }) =>
    `${name}(${array}, ${start}, ${merge}, ${finish ?? `lambdafunction(${VARIABLE}, ${VARIABLE})`})`,
  acceptsNull: true,
  run(items: List | null, start: Value, merge: LambdaValue, finish?: LambdaValue) {
    if (items === null) return null;
    const state = items.reduce((held, item) => merge(held, item), start);
    return finish ? finish(state) : state;
  },
  bind(call) {
    const [array, start] = call.args;
    const state = optional(T.asNullable(start.type));
    const merge = call.lambda(2, [state, elementOf(call)]);
    if (!T.sameType(merge.type, state.type, true)) {
      throw call.mismatch(
        'UNEXPECTED_INPUT_TYPE',
        `its merge must give ${state.type.sql}, as the start is, and gives ${merge.type.sql}`,
      );
    }
    const finish = call.args.length > 3 ? [call.lambda(3, [state])] : [];
    const result = finish[0] ?? state;
    return { args: [array, start, merge, ...finish], type: result.type, nullable: array.nullable || result.nullable };
  },
});

const mapZipWith = scalar({
  names: ['map_zip_with'],
  signature: 'map1: any, map2: any, merge: lambda -> map',
  summary: 'Makes one map of two, from each key and its value in each, or null where a map lacks the key.',
  bind(call) {
    const [[leftKey, leftValue], [rightKey, rightValue]] = [entryOf(call, 0), entryOf(call, 1)];
    const both = widerType(new T.MapType(leftKey.type, T.NULL), new T.MapType(rightKey.type, T.NULL), call.ansi);
    if (both?.kind !== 'map')
      throw call.mismatch(
        'MAP_ZIP_WITH_DIFF_TYPES',
        `keys of ${leftKey.type.sql} and ${rightKey.type.sql} do not meet`,
      );
    const { keyType } = both;
    checkOrderable(call, keyType);
    const maps = [leftValue, rightValue].map(({ type, nullable }, index) =>
      call.cast(call.args[index], new T.MapType(keyType, type, nullable)),
    );
    const merge = call.lambda(2, [
      { type: keyType, nullable: false },
      optional(leftValue.type),
      optional(rightValue.type),
    ]);
    const keyOf = equalityKeyOf(keyType);
    const run = (left: MapValue, right: MapValue, apply: LambdaValue): MapValue => {
      const rows = new Map<EqualityKey, Value[]>();
      for (const [side, { keys, values }] of [left, right].entries()) {
        for (const [index, key] of keys.entries()) {
          if (!rows.has(keyOf(key))) rows.set(keyOf(key), [key, null, null]);
          rows.get(keyOf(key))![side + 1] = values[index];
        }
      }
      return { keys: [...rows.values()].map(([key]) => key), values: [...rows.values()].map(row => apply(...row)) };
    };
    return {
      args: [...maps, merge],
      type: new T.MapType(keyType, merge.type, merge.nullable),
      nullable: anyNullable(maps),
      run,
    };
  },
});

/** A function of a collection and a lambda, which is null only when the collection is. */
function overOne(
  name: string,
  kind: string,
  summary: string,
  bind: (call: CallSite) => [Lambda, T.DataType, ScalarDefinition['run']],
): ScalarDefinition {
  return scalar({
    names: [name],
    signature: `${kind}: any, func: lambda -> ${kind} of results`,
    summary,
    bind(call) {
      const [lambda, type, run] = bind(call);
      return { args: [call.args[0], lambda], type, nullable: call.args[0].nullable, run };
    },
  });
}

const mapEntries = ({ keys, values }: MapValue, apply: LambdaValue): List =>
  keys.map((key, index) => apply(key, values[index]));

export const higherOrder = [
  overOne(
    'transform',
    'array',
    'Applies a lambda to each element, and to its index from 0 if the lambda takes two.',
    call => {
      const lambda = indexedLambda(call);
      return [
        lambda,
        new T.ArrayType(lambda.type, lambda.nullable),
        (items: List, apply: LambdaValue) => items.map((item, i) => apply(item, i)),
      ];
    },
  ),
  overOne(
    'filter',
    'array',
    'Keeps the elements for which a lambda is true. It may also take the index from 0.',
    call => [
      predicate(call, indexedLambda(call)),
      call.types[0],
      (items: List, holds: LambdaValue) => items.filter((item, i) => holds(item, i) === true),
    ],
  ),
  overOne('map_filter', 'map', 'Keeps the entries for whose key and value a lambda is true.', call => [
    predicate(call, call.lambda(1, entryOf(call))),
    call.types[0],
    (map: MapValue, holds: LambdaValue) => {
      const kept = mapEntries(map, holds);
      return {
        keys: map.keys.filter((_, i) => kept[i] === true),
        values: map.values.filter((_, i) => kept[i] === true),
      };
    },
  ]),
  overOne('transform_keys', 'map', 'Replaces each key with what a lambda makes of the key and its value.', call => {
    const [key, value] = entryOf(call);
    const lambda = call.lambda(1, [key, value]);
    checkMapKey(call, lambda.type);
    const build = mapBuilderOf(lambda.type, call.settings);
    return [
      lambda,
      new T.MapType(lambda.type, value.type, value.nullable),
      (map: MapValue, apply: LambdaValue) => build(mapEntries(map, apply), map.values),
    ];
  }),
  overOne('transform_values', 'map', 'Replaces each value with what a lambda makes of its key and the value.', call => {
    const [key, value] = entryOf(call);
    const lambda = call.lambda(1, [key, value]);
    return [
      lambda,
      new T.MapType(key.type, lambda.type, lambda.nullable),
      (map: MapValue, apply: LambdaValue) => ({ keys: map.keys, values: mapEntries(map, apply) }),
    ];
  }),
  scalar({
    names: ['zip_with'],
    signature: 'left: any, right: any, merge: lambda -> array',
    summary: 'Merges the elements at the same place in two arrays with a lambda, padding the shorter with nulls.',
    run: (left: List, right: List, merge: LambdaValue) =>
      Array.from({ length: Math.max(left.length, right.length) }, (_, i) => merge(left[i] ?? null, right[i] ?? null)),
    bind(call) {
      const arrays = call.args.slice(0, 2);
      const merge = call.lambda(2, [optional(elementOf(call, 0).type), optional(elementOf(call, 1).type)]);
      return {
        args: [...arrays, merge],
        type: new T.ArrayType(merge.type, merge.nullable),
        nullable: anyNullable(arrays),
      };
    },
  }),
  quantifier('exists', true, 'Tells whether a lambda is true for any element.'),
  quantifier('forall', false, 'Tells whether a lambda is true for every element.'),
  arraySort,
  reduce,
  mapZipWith,
];
