import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { lowWord } from '../../values/hash/words.js';
import { comparatorOf } from '../../values/ordering.js';
import type { Long, MapValue, Value } from '../../values/value.js';
import { tightestType, widerTypeKeepingStrings } from '../coercion/common-type.js';
import { checkOrderable } from '../coercion/operands.js';
import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { isKnownElement, mapLookup } from './extract.js';
import { ANSI_IN_COLLECTIONS, arrayAndElement, arrayAt, equalityOf, type List, refuseUntypedNull } from './shared.js';

export function zeroIndex(name: string): Error {
  return new SparkError('INVALID_INDEX_OF_ZERO', `${name} counts from 1, or back from -1, so it has no index 0.`);
}

/** A map and a key, cast so that the key has the type of the map's. */
export function mapAndKey(call: CallSite, find = tightestType): { args: BoundScalar['args']; map: T.MapType } {
  const [given, key] = call.types as [T.MapType, T.DataType];
  const common = find(given.keyType, key, ANSI_IN_COLLECTIONS);
  if (!common) throw call.mismatch('MAP_FUNCTION_DIFF_TYPES', `the keys of ${given.sql} cannot be ${key.sql}`);
  checkOrderable(call, common);
  const map = new T.MapType(common, given.valueType, given.valueContainsNull);
  return { map, args: [call.cast(call.args[0], map), call.cast(call.args[1], common)] };
}

function bindElementAt(call: CallSite, throws: boolean): BoundScalar {
  const [[collection, index], [type]] = [call.args, call.types];
  if (type.kind === 'map') {
    const { args, map } = mapAndKey(call);
    return { args, type: map.valueType, nullable: true, run: mapLookup(map.keyType) };
  }
  if (type.kind !== 'array') throw call.unexpectedType(0, 'ARRAY or MAP');
  if (![T.BYTE, T.SHORT, T.INT].some(allowed => allowed === index.type)) throw call.unexpectedType(1, 'INT');
  const placeOf = (at: number, length: number): number => (at > 0 ? at - 1 : length + at);
  const run = (items: List, at: number): Value => {
    if (Math.abs(at) > items.length && throws) {
      throw new SparkError(
        'INVALID_ARRAY_INDEX_IN_ELEMENT_AT',
        `The index ${at} is outside an array of ${items.length} elements. Use try_element_at to have null instead.`,
      );
    }
    if (at === 0) throw zeroIndex(call.name);
    return items[placeOf(at, items.length)] ?? null;
  };
  return { type: type.elementType, nullable: !isKnownElement(collection, index, placeOf), run };
}

function arrayExtreme(name: string, sign: number, summary: string): ScalarDefinition {
  return scalar({
    names: [name],
    signature: 'array: array -> element',
    summary,
    nullable: true,
    bind(call) {
      const type = arrayAt(call, 0).elementType;
      checkOrderable(call, type);
      const compare = comparatorOf(type);
      const better = (best: Value, item: Value): Value =>
        item !== null && (best === null || compare(item, best) * sign > 0) ? item : best;
      return { type, run: (items: List) => items.reduce(better, null) };
    },
  });
}

const sizeOf = (collection: List | MapValue): number =>
  (Array.isArray(collection) ? collection : (collection as MapValue).keys).length;

export const lookups = [
  scalar({
    names: ['element_at'],
    signature: 'collection: any, index: any -> element',
    summary: "Gives an array's element, counted from 1 or back from -1, or a map's value for a key.",
    bind: call => bindElementAt(call, call.ansi),
  }),
  scalar({
    names: ['try_element_at'],
    signature: 'collection: any, index: any -> element',
    summary: 'Is like element_at, but gives null for an index outside the array.',
    bind: call => bindElementAt(call, false),
  }),
  scalar({
    names: ['get'],
    signature: 'array: strict array, index: strict integral -> element',
    summary: "Gives an array's element, counted from 0, or null for an index outside it.",
    neverFails: true,
    run: (items: List, index: Long) => items[lowWord(index)] ?? null,
    bind: call => ({
      type: arrayAt(call, 0).elementType,
      nullable: !isKnownElement(call.args[0], call.args[1], index => index),
    }),
  }),
  scalar({
    names: ['size', 'cardinality'],
    signature: 'collection: array|map -> int',
    summary: 'Counts the elements of an array or the entries of a map. With ANSI off, null has the size -1.',
    neverFails: true,
    bind: ({ ansi, settings }) =>
      ansi || !settings.flag('spark.sql.legacy.sizeOfNull')
        ? { run: sizeOf }
        : {
            nullable: false,
            acceptsNull: true,
            run: (collection: List | null) => (collection === null ? -1 : sizeOf(collection)),
          },
  }),
  scalar({
    names: ['array_size'],
    signature: 'array: array -> int',
    summary: 'Counts the elements of an array.',
    neverFails: true,
    run: sizeOf,
  }),
  scalar({
    names: ['array_contains'],
    signature: 'array: any, value: any -> boolean',
    summary: 'Tells whether an array holds a value. It is null when it does not but holds a null.',
    neverFails: true,
    bind(call) {
      refuseUntypedNull(call);
      const { args, type } = arrayAndElement(call, 1, { find: widerTypeKeepingStrings });
      const equal = equalityOf(type.elementType);
      const run = (items: List, wanted: Value): Value =>
        items.some(item => equal(item, wanted)) || (items.includes(null) ? null : false);
      return { args, run, nullable: type.containsNull || args.some(arg => arg.nullable) };
    },
  }),
  scalar({
    names: ['array_position'],
    signature: 'array: any, element: any -> bigint',
    summary: 'Gives the place of the first element that equals a value, counted from 1, or 0 when none does.',
    bind(call) {
      if (call.types[0] === T.NULL) refuseUntypedNull(call);
      const { args, type } = arrayAndElement(call, 1);
      const equal = equalityOf(type.elementType);
      return { args, run: (items: List, wanted: Value) => items.findIndex(item => equal(item, wanted)) + 1 };
    },
  }),
  arrayExtreme('array_min', -1, "Gives an array's least element that is not null."),
  arrayExtreme('array_max', 1, "Gives an array's greatest element that is not null."),
];
