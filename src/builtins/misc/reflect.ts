import { SparkError } from '../../errors/index.js';
import { isFoldable } from '../../plan/expr-tree.js';
import type { Value } from '../../values/value.js';
import { type BoundScalar, type CallSite, scalar } from '../definition.js';
import { commonJavaMethods, type JavaMethod } from './java-methods.js';

/** The SQL types that a Java method's parameters can have. */
export type StaticMethodParameter = (typeof PARAMETER_TYPES)[number];

const PARAMETER_TYPES = ['boolean', 'tinyint', 'smallint', 'int', 'bigint', 'float', 'double', 'string'] as const;

let table: Map<string, JavaMethod[1]> | undefined;

/** A name in a query is only ever a key of this table, so it cannot reach anything else in JavaScript. */
function methods(): Map<string, JavaMethod[1]> {
  table ??= new Map(commonJavaMethods());
  return table;
}

/**
 * Lets `reflect`, `java_method` and `try_reflect` call `run` under a Java static method's name, in every session.
 * Its result is turned into a string.
 */
export function registerStaticMethod(
  className: string,
  methodName: string,
  parameters: readonly StaticMethodParameter[],
  run: (...args: never[]) => unknown,
): void {
  methods().set(`${className}.${methodName}(${parameters})`, run);
}

function findMethod(call: CallSite): { signature: string; run: (...args: Value[]) => unknown } {
  const [owner, name] = [0, 1].map(index => {
    if (call.types[index].kind === 'string' && isFoldable(call.args[index])) return call.constant(index);
    throw call.mismatch('NON_FOLDABLE_INPUT', 'the class and the method must be constant strings');
  });
  if (![...methods().keys()].some(key => key.slice(0, key.lastIndexOf('.')) === owner)) {
    throw call.mismatch('UNEXPECTED_CLASS_TYPE', `the class ${owner} is not known. Add it with registerStaticMethod`);
  }
  const types = call.types.slice(2).map(type => (type.kind === 'string' ? 'string' : type.catalogString));
  const other = types.findIndex(type => !PARAMETER_TYPES.includes(type as StaticMethodParameter));
  if (other >= 0) throw call.unexpectedType(other + 2, PARAMETER_TYPES.join(', ').toUpperCase());
  const signature = `${owner}.${name}(${types})`;
  const run = methods().get(signature) as ((...args: Value[]) => unknown) | undefined;
  if (!run)
    throw call.mismatch('UNEXPECTED_STATIC_METHOD', `${signature} is not known. Add it with registerStaticMethod`);
  return { signature, run };
}

function bindReflect(call: CallSite): BoundScalar {
  const { signature, run } = findMethod(call);
  const invoke = (_owner: Value, _name: Value, ...args: Value[]): Value => {
    try {
      if (args.some((arg, index) => arg === null && call.types[index + 2].kind !== 'string'))
        throw new TypeError('a number cannot be null');
      return String(run(...args));
    } catch (cause) {
      if (call.name === 'try_reflect') return null;
      throw new SparkError(
        'FAILED_FUNCTION_CALL',
        `${signature} failed: ${cause}. Use try_reflect to have null instead.`,
        { cause },
      );
    }
  };
  return { run: invoke, acceptsNull: true, nullable: true, nondeterministic: true };
}

const signature = 'class: any, method: any, ...arg: any -> string';

export const reflection = [
  scalar({
    names: ['reflect', 'java_method'],
    signature,
    summary: 'Calls one of a table of Java static methods.',
    bind: bindReflect,
  }),
  scalar({
    names: ['try_reflect'],
    signature,
    summary: 'Is like reflect, but gives null when the method fails.',
    bind: bindReflect,
  }),
];
