import type { SparkError } from '../../errors/index.js';
import type { Json, JsonSyntax } from '../../values/json/json.js';
import { JsonParser } from '../../values/json/parse.js';
import { jsonSyntaxOf } from '../../values/json/read.js';
import type { FormatOptions } from '../../values/record/options.js';
import { excerpt, malformedRow } from '../errors.js';
import type { Input } from '../source/input.js';
import { type RecordText, recordsOf } from './records.js';

/** Few enough for their parsed values to die young. */
const BATCH_RECORDS = 2 ** 10;

/** The rows in a record's text: each value, or each item of an array. `undefined` stands for text that is not JSON. */
function rowsIn(text: string, syntax: JsonSyntax): (Json | undefined)[] {
  const parser = new JsonParser(text, syntax);
  const values: Json[] = [];
  do {
    const value = parser.next();
    if (value === undefined) return [undefined];
    values.push(value);
  } while (!parser.done);
  return values.length === 1 && !Array.isArray(values[0]) ? values : ((values as unknown[]).flat() as Json[]);
}

export interface ParsedRow {
  readonly record: RecordText;
  readonly row: Json | undefined;
}

/** The rows of the files, a batch at a time, each with its file's place in the list. */
export async function* batchesOf(
  inputs: readonly Input[],
  options: FormatOptions,
): AsyncGenerator<[number, ParsedRow[]]> {
  const syntax = { ...jsonSyntaxOf(options), keepsSource: true };
  for (const [index, input] of inputs.entries()) {
    for await (const records of recordsOf(input, options)) {
      for (let start = 0; start < records.length; start += BATCH_RECORDS) {
        const rows: ParsedRow[] = [];
        for (const record of records.slice(start, start + BATCH_RECORDS)) {
          for (const row of rowsIn(record.text, syntax)) rows.push({ record, row });
        }
        yield [index, rows];
      }
    }
  }
}

export function malformed(input: Input, record: RecordText, fault: string, name?: string): SparkError {
  return malformedRow({ file: input.name, line: record.line }, name ?? `${record.column}`, fault);
}

export const notAnObject = (input: Input, record: RecordText): SparkError =>
  malformed(input, record, `${excerpt(record.text)} is not a well-formed JSON object.`);
