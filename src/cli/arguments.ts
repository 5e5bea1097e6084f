import { parseArgs } from 'node:util';

export const HELP = `Usage: flintframe [FILE...] [options]

Runs Spark SQL over CSV, JSON, Excel, Parquet, Arrow and text files. Each FILE becomes a
view named after it: sales.csv is sales, and flights-3m.parquet is flights_3m. A FILE may
be a folder, a glob, NAME=PATH to choose the name, or - for CSV on standard input (stdin).
CSV is read with a header, and its types are inferred. A query can also name a file itself:
FROM 'sales.csv', or FROM parquet.\`events\`.

With no -e or -f, statements are read from standard input. On a terminal that is an
interactive shell with history and Tab completion.

Options:
  -e, --execute SQL          Run statements, parted by semicolons
  -f, --file PATH            Run the statements in a file
      --format FORMAT        Print as table (the default), csv, json or jsonl
  -n, --rows N               Print at most N rows of a table (10000; 100 in the shell)
  -o, --output PATH          Write the last result, in the format of the extension
      --mode MODE            If the output exists: error, overwrite, append or ignore
      --partition-by A,B     Write the output in key=value folders
      --option KEY=VALUE     An option for reading, such as dateFormat=d/M/yyyy
      --write-option KEY=VALUE
                             An option for writing, such as spreadsheet=true
      --conf KEY=VALUE       A setting, such as spark.sql.session.timeZone=UTC
      --profile              Print a line about each column of each FILE
      --timer                Print how long each statement takes, as the shell does
  -h, --help [FUNCTION]      Print this text, or how to call a function
  -v, --version              Print the version

Examples:
  flintframe sales.csv -e "SELECT shop, sum(price) FROM sales GROUP BY shop"
  flintframe sales.csv shops.parquet -e "FROM sales JOIN shops USING (shop)" -o all.parquet
`;

/** A fault in the command line, or in a command of the shell. */
export class UsageError extends Error {}

export const PRINT_FORMATS = ['table', 'csv', 'json', 'jsonl'];

export type Options = Readonly<Record<string, string>>;
export type ReadingOptions = Readonly<Record<string, string | readonly string[]>>;

/** What the command line asks for. */
export interface Arguments {
  readonly files: readonly string[];
  readonly statements: readonly string[];
  readonly script?: string;
  readonly format?: string;
  readonly rows?: number;
  readonly output?: string;
  readonly readOptions: ReadingOptions;
  readonly writeOptions: Options;
  readonly partitionBy: readonly string[];
  readonly settings: Options;
  readonly profile?: boolean;
  readonly timer?: boolean;
  readonly help?: boolean;
  readonly version?: boolean;
}

const FLAGS = {
  execute: { type: 'string', short: 'e', multiple: true },
  file: { type: 'string', short: 'f' },
  format: { type: 'string' },
  rows: { type: 'string', short: 'n' },
  output: { type: 'string', short: 'o' },
  mode: { type: 'string' },
  'partition-by': { type: 'string' },
  option: { type: 'string', multiple: true },
  'write-option': { type: 'string', multiple: true },
  conf: { type: 'string', multiple: true },
  profile: { type: 'boolean' },
  timer: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export function pairsOf(texts: readonly string[] = []): Options {
  const pairs = texts.map(text => {
    const at = text.indexOf('=');
    if (at <= 0) throw new UsageError(`Expected KEY=VALUE, and got '${text}'.`);
    return [text.slice(0, at), text.slice(at + 1)];
  });
  return Object.fromEntries(pairs);
}

/** The option nullValue may be given several times, for a list. */
function readOptionsOf(texts: readonly string[] = []): ReadingOptions {
  const isNull = (text: string): boolean => /^nullValue=/i.test(text);
  const nullValue = texts.filter(isNull).map(text => text.slice(text.indexOf('=') + 1));
  return { ...pairsOf(texts.filter(text => !isNull(text))), ...(nullValue.length > 0 && { nullValue }) };
}

/** Node's strict mode would refuse SQL that starts with a comment, so the flags are checked here. */
function flagsOf(args: string[]) {
  const { tokens, ...parsed } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(FLAGS, token.name)) throw new UsageError(`There is no option ${token.rawName}.`);
    const needsValue = FLAGS[token.name as keyof typeof FLAGS].type === 'string';
    if (needsValue && token.value === undefined) throw new UsageError(`The option ${token.rawName} needs a value.`);
  }
  return parsed as ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>>;
}

export function argumentsOf(args: string[]): Arguments {
  const { values, positionals } = flagsOf(args);
  const { output, mode, rows } = values;
  const format = values.format?.toLowerCase();
  if (rows !== undefined && !/^\d+$/.test(rows)) throw new UsageError(`--rows takes a count, and not '${rows}'.`);
  if (output === undefined && format !== undefined && !PRINT_FORMATS.includes(format)) {
    throw new UsageError(`--format takes ${PRINT_FORMATS.join(', ')}. Write other formats with -o.`);
  }
  if (output === undefined && (mode ?? values['partition-by']))
    throw new UsageError('--mode and --partition-by need -o.');
  return {
    files: positionals,
    statements: values.execute ?? [],
    script: values.file,
    format,
    rows: rows === undefined ? undefined : Number(rows),
    output,
    readOptions: readOptionsOf(values.option),
    writeOptions: { ...pairsOf(values['write-option']), ...(mode && { mode }) },
    partitionBy: values['partition-by']?.split(',').map(name => name.trim()) ?? [],
    settings: pairsOf(values.conf),
    profile: values.profile,
    timer: values.timer,
    help: values.help,
    version: values.version,
  };
}
