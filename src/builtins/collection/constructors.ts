import { AnalysisError } from '../../errors/index.js';
import { anyNullable } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { isFoldable } from '../../plan/expr-tree.js';
import * as T from '../../types/index.js';
import type { Value } from '../../values/value.js';
import { commonType } from '../coercion/common-type.js';
import { type BoundScalar, type CallSite, scalar } from '../definition.js';
import { checkMapKey, mapBuilderOf } from './map-builder.js';
import { checkCopies } from './shared.js';

const isEven = (_: unknown, index: number): boolean => index % 2 === 0;
const isOdd = (_: unknown, index: number): boolean => index % 2 === 1;

function checkPairs({ args, name }: CallSite): void {
  if (args.length % 2 === 0) return;
  throw new AnalysisError(
    'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
    `${name} takes its arguments in pairs, and was given ${args.length}.`,
  );
}

function sharedType(call: CallSite, exprs: readonly Expr[], subclass: string): T.DataType {
  const type = commonType(
    exprs.map(expr => expr.type),
    call.ansi,
  );
  if (type) return type;
  throw call.mismatch(subclass, `${[...new Set(exprs.map(expr => expr.type.sql))].join(', ')} have no common type`);
}

/** A struct of the values under these names. */
function structOf(names: readonly string[], values: readonly Expr[], run: BoundScalar['run']): BoundScalar {
  const fields = values.map((value, index) => T.field(names[index], value.type, value.nullable));
  return { type: new T.StructType(fields), nullable: false, acceptsNull: true, neverFails: true, run };
}

/** The name that an expression gives a field: a column's own, or that of the field which it reads. */
export function fieldNameOf(expr: Expr): string | undefined {
  if (expr.kind === 'attribute' || expr.kind === 'outer') return expr.name;
  if (expr.kind !== 'call' || !expr.name.startsWith('get field')) return undefined;
  const { type } = expr.args[0];
  const struct = (type.kind === 'array' ? type.elementType : type) as T.StructType;
  return expr.args[1].kind === 'literal' ? struct.fields[expr.args[1].value as number].name : undefined;
}

function checkedArray(...values: Value[]): Value {
  checkCopies(values, 1, 'array');
  return values;
}

export const constructors = [
  scalar({
    names: ['array'],
    signature: '...expr: T -> array',
    summary: 'Makes an array of the values.',
    acceptsNull: true,
    neverFails: true,
    nullable: false,
    run: (...values: Value[]) => values,
    bind({ args, types }) {
      const type = new T.ArrayType(commonType(types, true) ?? types[0], anyNullable(args));
      const holdsArrays = T.containsType(type.elementType, ({ kind }) => kind === 'array');
      return holdsArrays ? { type, run: checkedArray } : { type };
    },
  }),
  scalar({
    names: ['map'],
    signature: '...keysAndValues: any -> map',
    summary: 'Makes a map of keys and values, given in turn.',
    acceptsNull: true,
    nullable: false,
    bind(call) {
      checkPairs(call);
      const keyType = sharedType(call, call.args.filter(isEven), 'CREATE_MAP_KEY_DIFF_TYPES');
      const valueType = sharedType(call, call.args.filter(isOdd), 'CREATE_MAP_VALUE_DIFF_TYPES');
      checkMapKey(call, keyType);
      const args = call.args.map((arg, index) => call.cast(arg, index % 2 ? valueType : keyType));
      const build = mapBuilderOf(keyType, call.settings);
      const run = (...all: Value[]): Value => build(all.filter(isEven), all.filter(isOdd));
      return { type: new T.MapType(keyType, valueType, anyNullable(args.filter(isOdd))), args, run };
    },
  }),
  scalar({
    names: ['named_struct'],
    signature: '...namesAndValues: any -> struct',
    summary: 'Makes a struct of field names and values, given in turn.',
    bind(call) {
      checkPairs(call);
      const names = call.args.filter(isEven).map((name, index) => {
        if (name.type.kind !== 'string' || !isFoldable(name)) {
          throw call.mismatch(
            'CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING',
            'each field name must be a constant string',
          );
        }
        const text = call.constant(2 * index);
        if (text === null) throw call.mismatch('UNEXPECTED_NULL', 'a field name cannot be null');
        return text as string;
      });
      return structOf(names, call.args.filter(isOdd), (...all: Value[]) => all.filter(isOdd));
    },
  }),
  scalar({
    names: ['struct'],
    signature: '...expr: any -> struct',
    summary: 'Makes a struct of the values. A column or an alias names its field; the others are col1, col2 and so on.',
    bind: ({ args }) =>
      structOf(
        args.map((arg, index) => fieldNameOf(arg) ?? `col${index + 1}`),
        args,
        (...values: Value[]) => values,
      ),
  }),
  scalar({
    names: ['array_repeat'],
    signature: 'element: any, count: int -> array',
    summary: 'Makes an array that holds the element so many times.',
    acceptsNull: true,
    run(element: Value, count: number | null) {
      if (count === null) return null;
      checkCopies([element], count, 'array_repeat');
      return new Array<Value>(Math.max(count, 0)).fill(element);
    },
    bind: ({ args: [element, count] }) => ({
      type: new T.ArrayType(element.type, element.nullable),
      nullable: count.nullable,
    }),
  }),
];
