import { SparkError } from '../../errors/index.js';
import { literal } from '../../plan/build.js';
import { exprText } from '../../plan/expr-text.js';
import * as T from '../../types/index.js';
import type { Value } from '../../values/value.js';
import { type ScalarDefinition, scalar } from '../definition.js';

/** The release and revision of the Spark whose answers these are. */
const SPARK_VERSION = '4.0.1 29434ea766b0fc3c3bf6eaadb43a8f931133649e';

function userName(): string {
  try {
    return globalThis.process.getBuiltinModule('node:os').userInfo().username;
  } catch {
    // A browser has no user, and a container's user may have no name.
    return 'unknown';
  }
}

function constant(
  names: string[],
  type: string,
  value: () => Value,
  summary: string,
  written?: string,
): ScalarDefinition {
  return scalar({
    names,
    signature: `-> ${type}`,
    summary,
    neverFails: true,
    run: value,
    display: (_, { name }) => `${written ?? name}()`,
  });
}

function raise(message: string | null): never {
  throw new SparkError('USER_RAISED_EXCEPTION', message ?? 'null');
}

export const environment = [
  constant(['current_user', 'user', 'session_user'], 'string', userName, "Gives the name of the process's user."),
  constant(['current_catalog'], 'string', () => 'spark_catalog', 'Gives the name of the current catalog.'),
  constant(
    ['current_schema', 'current_database'],
    'string',
    () => 'default',
    'Gives the name of the current schema.',
    'current_schema',
  ),
  constant(['version'], 'string', () => SPARK_VERSION, 'Gives the version of Spark that Flintframe matches.'),
  constant(['spark_partition_id'], 'int', () => 0, 'Gives 0, since local data is one partition.', 'SPARK_PARTITION_ID'),
  constant(
    ['input_file_name'],
    'string',
    () => '',
    'Gives the URL of the file that a row came from, or an empty string.',
  ),
  constant(['input_file_block_start'], 'bigint', () => -1, 'Gives 0 for a row of a file, and otherwise -1.'),
  constant(['input_file_block_length'], 'bigint', () => -1, 'Gives the size of the file that a row came from, or -1.'),
  scalar({
    names: ['monotonically_increasing_id'],
    signature: '-> bigint',
    summary: 'Numbers the rows from 0.',
    nondeterministic: true,
    start() {
      let next = 0;
      return () => next++;
    },
  }),
  scalar({
    names: ['typeof'],
    signature: 'expr: any -> string',
    summary: "Gives the name of an expression's type.",
    bind: ({ types }) => literal(types[0].catalogString, T.STRING),
  }),
  scalar({
    names: ['raise_error'],
    signature: 'message: string -> void',
    summary: 'Fails the query with a message.',
    display: ([message]) => `raise_error(USER_RAISED_EXCEPTION, map(errorMessage, ${message}))`,
    bind: () => ({ type: T.NULL, nullable: true, acceptsNull: true, run: raise }),
  }),
  scalar({
    names: ['assert_true'],
    signature: 'condition: strict boolean, message?: string -> void',
    summary: 'Gives null when the condition is true, and otherwise fails the query.',
    display: ([condition, message]) => `assert_true(${condition}, ${message ?? `'${condition}' is not true!`})`,
    bind({ args: [condition, message], call }) {
      const failure = call('raise_error', message ?? literal(`'${exprText(condition)}' is not true!`, T.STRING));
      return { kind: 'case', args: [condition, literal(null, T.NULL), failure], type: T.NULL, nullable: true };
    },
  }),
];
