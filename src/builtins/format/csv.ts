import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { csvDialectOf, csvLimitsOf } from '../../values/csv/dialect.js';
import { csvInferrerOf, csvReaderOf } from '../../values/csv/read.js';
import { type CsvFields, CsvScanner } from '../../values/csv/scanner.js';
import { csvWriterOf } from '../../values/csv/write.js';
import { settleInferred } from '../../values/record/inferred-type.js';
import type { FormatOptions } from '../../values/record/options.js';
import { malformedRecord, recordReader } from '../../values/record/record.js';
import type { Value } from '../../values/value.js';
import { type FunctionDefinition, scalar } from '../definition.js';
import { firstArgumentOnly, optionsIn, sampleIn, structTypeIn, undroppingOptions } from './arguments.js';

/** Gives the fields of a text's first record. As in Spark, passing a limit is an error in every mode. */
function splitterOf(options: FormatOptions, hasLines: boolean): (text: string) => CsvFields {
  const [dialect, { columns, characters }] = [csvDialectOf(options, false), csvLimitsOf(options)];
  return text => {
    const fields = new CsvScanner(text, dialect, hasLines).next();
    const isLong = text.length > characters && fields.some(field => field !== null && field.length > characters);
    if (!isLong && fields.length <= columns) return fields;
    const limit = isLong ? 'maxCharsPerColumn' : 'maxColumns';
    throw new SparkError('MALFORMED_CSV_RECORD', `'${text.slice(0, 200)}' passes the limit of the option ${limit}.`);
  };
}

export const csvFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['from_csv'],
    signature: 'csvStr: strict string, schema: any, options?: any -> struct',
    summary: 'The struct in one CSV record, read with a schema.',
    display: firstArgumentOnly,
    bind: call => {
      const type = structTypeIn(call, 1);
      const options = undroppingOptions(call, optionsIn(call, 2));
      const [split, read] = [splitterOf(options, false), recordReader(csvReaderOf, type, options)];
      const failsFast = options.mode() === 'FAILFAST';
      return {
        type,
        nullable: call.args[0].nullable,
        run: (text: string) => {
          if (text === '' && failsFast) throw malformedRecord(text, type.sql, 'It holds no record.');
          return read(split(text), text)!;
        },
      };
    },
  }),
  scalar({
    names: ['to_csv'],
    signature: 'expr: any, options?: any -> string',
    summary: 'A struct as one CSV record.',
    display: firstArgumentOnly,
    nullable: true,
    bind: call => {
      const [type] = call.types;
      const options = optionsIn(call, 1);
      if (type === T.NULL) return { run: () => null };
      if (type.kind !== 'struct' || T.containsType(type, inner => inner === T.VARIANT)) {
        throw call.mismatch('UNSUPPORTED_INPUT_TYPE', `it takes a struct without variants, not ${type.sql}`);
      }
      const write = csvWriterOf(type, options);
      return { run: (row: Value[]) => write(row) || null };
    },
  }),
  scalar({
    names: ['schema_of_csv'],
    signature: 'csv: strict string, options?: any -> string',
    summary: 'The type of a constant CSV record, as SQL writes it.',
    display: firstArgumentOnly,
    nullable: false,
    bind: call => {
      const options = optionsIn(call, 1);
      const types = splitterOf(options, true)(sampleIn(call)).map(csvInferrerOf(options));
      const { sql } = new T.StructType(types.map((type, index) => T.field(`_c${index}`, settleInferred(type)!)));
      return { type: T.STRING, run: () => sql };
    },
  }),
];
