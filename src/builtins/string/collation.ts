import { AnalysisError } from '../../errors/index.js';
import { isFoldable } from '../../plan/expr-tree.js';
import { field, STRING, StringType } from '../../types/index.js';
import { INDETERMINATE } from '../../values/text/collation.js';
import { collationNames, parseCollationName } from '../../values/text/collation-name.js';
import type { Value } from '../../values/value.js';
import { type BoundScalar, type CallSite, type FunctionDefinition, generator, scalar } from '../definition.js';

/** The version of ICU whose rules Spark 4.0 follows. */
const ICU_VERSION = '76.1.0.0';
const QUALIFIER = /^system\.builtin\./i;

function bindCollate(call: CallSite): BoundScalar {
  const [text, name] = call.args;
  if (name.type.kind !== 'string')
    throw new AnalysisError('UNEXPECTED_INPUT_TYPE', 'The name of a collation must be a string.');
  if (!isFoldable(name))
    throw new AnalysisError('NON_FOLDABLE_ARGUMENT', 'The name of a collation must be a constant.');
  const written = call.constant(1) as string | null;
  if (written === null) throw call.mismatch('UNEXPECTED_NULL', 'the name of a collation must not be null');
  if (text.type.kind !== 'string' && text.type.kind !== 'null') throw call.unexpectedType(0, 'STRING');
  const type = new StringType(parseCollationName(written.replace(QUALIFIER, '')).name);
  return { type, run: (value: string) => value };
}

function* collationRows(): Iterable<Value[]> {
  const languages = new Intl.DisplayNames('en', { type: 'language' });
  const countries = new Intl.DisplayNames('en', { type: 'region' });
  for (const { name, family, locale, ignoresAccents, ignoresCase, trims } of collationNames().map(parseCollationName)) {
    const [language] = locale.split('-');
    const country = /[A-Z]{2}$/.exec(locale)?.[0];
    yield [
      'SYSTEM',
      'BUILTIN',
      name,
      language === 'und' ? null : languages.of(language)!,
      country ? countries.of(country)! : null,
      ignoresAccents ? 'ACCENT_INSENSITIVE' : 'ACCENT_SENSITIVE',
      ignoresCase ? 'CASE_INSENSITIVE' : 'CASE_SENSITIVE',
      trims ? 'RTRIM' : 'NO_PAD',
      family === 'icu' ? ICU_VERSION : null,
    ];
  }
}

const COLUMNS = 'CATALOG SCHEMA NAME LANGUAGE COUNTRY ACCENT_SENSITIVITY CASE_SENSITIVITY PAD_ATTRIBUTE ICU_VERSION';

export const collations: readonly FunctionDefinition[] = [
  scalar({
    names: ['collate'],
    signature: 'expr: any, collationName: any -> string',
    summary: 'The same string under another collation.',
    neverFails: true,
    bind: bindCollate,
  }),
  scalar({
    names: ['collation'],
    signature: 'expr: strict string -> string',
    summary: "The full name of a string's collation.",
    nullable: false,
    acceptsNull: true,
    neverFails: true,
    bind: ({ stringType: { collation } }) => ({
      type: STRING,
      run: () => (collation === INDETERMINATE ? collation : `SYSTEM.BUILTIN.${collation}`),
    }),
  }),
  generator({
    names: ['collations'],
    signature: '-> table',
    summary: 'A row for each collation.',
    bind: () => ({
      fields: COLUMNS.split(' ').map(name => field(name, STRING, /LANGUAGE|COUNTRY|ICU/.test(name))),
      run: collationRows,
    }),
  }),
];
