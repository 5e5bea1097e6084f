import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import type { MapValue, Value } from '../../values/value.js';
import { widerTypeKeepingStrings } from '../coercion/common-type.js';
import { castToCommon } from '../coercion/operands.js';
import { scalar } from '../definition.js';
import { mapAndKey } from './lookups.js';
import { checkMapKey, mapBuilderOf } from './map-builder.js';
import { arrayAt, equalityOf, type List, mapAt, refuseUntypedNull } from './shared.js';

export const mapFunctions = [
  scalar({
    names: ['map_keys'],
    signature: 'map: map -> array',
    summary: "Gives a map's keys.",
    neverFails: true,
    run: (map: MapValue) => map.keys,
    bind: call => ({ type: new T.ArrayType(mapAt(call, 0).keyType) }),
  }),
  scalar({
    names: ['map_values'],
    signature: 'map: map -> array',
    summary: "Gives a map's values.",
    neverFails: true,
    run: (map: MapValue) => map.values,
    bind: call => ({ type: new T.ArrayType(mapAt(call, 0).valueType) }),
  }),
  scalar({
    names: ['map_entries'],
    signature: 'map: map -> array',
    summary: "Gives a map's entries as structs of key and value.",
    neverFails: true,
    run: ({ keys, values }: MapValue) => keys.map((key, index) => [key, values[index]]),
    bind(call) {
      const { keyType, valueType, valueContainsNull } = mapAt(call, 0);
      const entry = new T.StructType([T.field('key', keyType, false), T.field('value', valueType, valueContainsNull)]);
      return { type: new T.ArrayType(entry, false) };
    },
  }),
  scalar({
    names: ['map_contains_key'],
    signature: 'map: any, key: any -> boolean',
    summary: 'Tells whether a map has a key.',
    nullable: true,
    bind(call) {
      refuseUntypedNull(call);
      if (call.types[0].kind !== 'map')
        throw call.mismatch('MAP_FUNCTION_DIFF_TYPES', `it takes a map, not ${call.types[0].sql}`);
      const { args, map } = mapAndKey(call, widerTypeKeepingStrings);
      const equal = equalityOf(map.keyType);
      return { args, run: ({ keys }: MapValue, wanted: Value) => keys.some(key => equal(key, wanted)) };
    },
  }),
  scalar({
    names: ['map_from_arrays'],
    signature: 'keys: array, values: array -> map',
    summary: 'Makes a map from an array of keys and an array of values.',
    bind(call) {
      const [keyType, { elementType, containsNull }] = [arrayAt(call, 0).elementType, arrayAt(call, 1)];
      checkMapKey(call, keyType);
      const build = mapBuilderOf(keyType, call.settings);
      const run = (keys: List, values: List): Value => {
        if (keys.length === values.length) return build(keys, values);
        throw new SparkError(
          'MAP_KEY_VALUE_DIFF_SIZES',
          `map_from_arrays was given ${keys.length} keys and ${values.length} values.`,
        );
      };
      return { type: new T.MapType(keyType, elementType, containsNull), run };
    },
  }),
  scalar({
    names: ['map_from_entries'],
    signature: 'entries: any -> map',
    summary: 'Makes a map from an array of structs of key and value.',
    bind(call) {
      const [type] = call.types;
      if (type.kind !== 'array' || type.elementType.kind !== 'struct' || type.elementType.fields.length !== 2) {
        throw call.unexpectedType(0, 'an ARRAY of STRUCT with two fields');
      }
      const [key, value] = type.elementType.fields;
      checkMapKey(call, key.dataType);
      const build = mapBuilderOf(key.dataType, call.settings);
      const run = (entries: readonly (List | null)[]): Value =>
        entries.includes(null)
          ? null
          : build(
              entries.map(entry => entry![0]),
              entries.map(entry => entry![1]),
            );
      return {
        type: new T.MapType(key.dataType, value.dataType, value.nullable),
        nullable: call.args[0].nullable || type.containsNull,
        run,
      };
    },
  }),
  scalar({
    names: ['map_concat'],
    signature: '...map: any -> map',
    summary: 'Makes one map of the entries of all.',
    bind(call) {
      if (call.types.some(type => type.kind !== 'map'))
        throw call.mismatch('MAP_CONCAT_DIFF_TYPES', 'every argument must be a map');
      const args = castToCommon(call, call.args);
      const types = args.map(arg => arg.type as T.MapType);
      const { keyType, valueType } = types[0] ?? new T.MapType(T.STRING, T.STRING);
      const build = mapBuilderOf(keyType, call.settings);
      const run = (...maps: MapValue[]): Value =>
        build(
          maps.flatMap(map => map.keys),
          maps.flatMap(map => map.values),
        );
      return {
        args,
        type: new T.MapType(
          keyType,
          valueType,
          types.some(type => type.valueContainsNull),
        ),
        run,
      };
    },
  }),
];
