import { literal } from '../../plan/build.js';
import * as T from '../../types/index.js';
import type { MapValue, Value } from '../../values/value.js';
import { type FunctionDefinition, type GeneratorDefinition, generator } from '../definition.js';

type List = readonly Value[];

/** A generator, and its `_outer` twin. */
function withOuter(
  name: string,
  fields: Pick<GeneratorDefinition, 'signature' | 'summary' | 'bind'>,
): GeneratorDefinition[] {
  const summary = `Is like ${name}, but gives one row of nulls in place of none.`;
  return [
    generator({ ...fields, names: [name], namedArguments: true }),
    generator({ ...fields, names: [`${name}_outer`], namedArguments: true, outer: true, summary }),
  ];
}

function exploder(name: string, numbered: boolean, summary: string): GeneratorDefinition[] {
  return withOuter(name, {
    signature: 'collection: any -> rows',
    summary,
    bind(call) {
      const [type] = call.types;
      const position = numbered ? [T.field('pos', T.INT, false)] : [];
      if (type.kind === 'array') {
        const run = (items: List | null): List[] => items?.map((item, i) => (numbered ? [i, item] : [item])) ?? [];
        return { fields: [...position, T.field('col', type.elementType, type.containsNull)], run };
      }
      if (type.kind !== 'map') throw call.unexpectedType(0, 'ARRAY or MAP');
      const run = (map: MapValue | null): List[] =>
        map?.keys.map((key, i) => (numbered ? [i, key, map.values[i]] : [key, map.values[i]])) ?? [];
      return {
        fields: [
          ...position,
          T.field('key', type.keyType, false),
          T.field('value', type.valueType, type.valueContainsNull),
        ],
        run,
      };
    },
  });
}

const inline = withOuter('inline', {
  signature: 'input: any -> rows',
  summary: 'Gives a row for each struct in an array, with a column for each field.',
  bind(call) {
    const [type] = call.types;
    if (type.kind !== 'array' || type.elementType.kind !== 'struct') throw call.unexpectedType(0, 'ARRAY<STRUCT>');
    const { fields } = (type.containsNull ? T.asNullable(type.elementType) : type.elementType) as T.StructType;
    const nulls = fields.map(() => null);
    return { fields, run: (structs: readonly (List | null)[] | null) => structs?.map(struct => struct ?? nulls) ?? [] };
  },
});

const stack = generator({
  names: ['stack'],
  signature: 'n: const strict int, expr: any, ...exprs: any -> rows',
  summary: 'Lays the values out in n rows, filling the last with nulls.',
  bind(call) {
    const height = (call.constant(0) ?? 0) as number;
    if (height < 1) throw call.mismatch('VALUE_OUT_OF_RANGE', 'the number of rows must be positive');
    const cells = call.args.slice(1);
    const width = Math.ceil(cells.length / height);
    const fields = Array.from({ length: width }, (_, column) => {
      const types = cells.filter((cell, i) => i % width === column && cell.type !== T.NULL).map(cell => cell.type);
      const other = types.find(type => !T.sameType(type, types[0]));
      if (other)
        throw call.mismatch('STACK_COLUMN_DIFF_TYPES', `column ${column} has both ${types[0].sql} and ${other.sql}`);
      return T.field(`col${column}`, T.asNullable(types[0] ?? T.NULL));
    });
    function* run(_: Value, ...values: Value[]): Iterable<List> {
      for (let row = 0; row < height; row++) yield fields.map((_field, column) => values[row * width + column] ?? null);
    }
    const typed = cells.map((cell, i) => (cell.type === T.NULL ? literal(null, fields[i % width].dataType) : cell));
    return { fields, args: [call.args[0], ...typed], run };
  },
});

export const generators: readonly FunctionDefinition[] = [
  ...exploder('explode', false, 'Gives a row for each element of an array, or each entry of a map.'),
  ...exploder(
    'posexplode',
    true,
    'Gives a row for each element of an array, or each entry of a map, with its position from 0.',
  ),
  ...inline,
  stack,
];
