#!/usr/bin/env node
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { text } from 'node:stream/consumers';
import { SparkSession } from '../api/session/spark-session.js';
import { unreadable } from '../io/errors.js';
import { type Arguments, argumentsOf, HELP, UsageError } from './arguments.js';
import { saveResult } from './results.js';
import { printFunctionHelp, Shell } from './shell.js';
import { statementsOf } from './statements.js';
import { complain, print } from './terminal.js';
import { checkDistinct, loadView, viewSourceOf } from './views.js';

const [FAILED, MISUSED, INTERRUPTED] = [1, 2, 130];

/** The statements of the command line, or nothing if they are to come from standard input. */
async function givenStatements({ statements, script }: Arguments): Promise<string[] | undefined> {
  if (script === undefined) return statements.length > 0 ? statements.flatMap(statementsOf) : undefined;
  const content = await readFile(script, 'utf8').catch(error => Promise.reject(unreadable(script, error)));
  return [content, ...statements].flatMap(statementsOf);
}

/** An interrupt stops the write in good order, so that it leaves no draft behind. */
async function save(spark: SparkSession, query: string | undefined, args: Arguments): Promise<void> {
  if (query === undefined) throw new UsageError('-o needs a query. Give one with -e.');
  const stop = new AbortController();
  process.once('SIGINT', () => stop.abort());
  await saveResult(await spark.sqlAsync(query, [], { signal: stop.signal }), args.output!, args, stop.signal);
}

async function main(args: Arguments): Promise<void> {
  const spark = SparkSession.builder().getOrCreate();
  if (args.help)
    return args.files.length === 1 && spark.catalog.functionExists(args.files[0])
      ? printFunctionHelp(spark, args.files[0])
      : print(HELP);
  if (args.version) return print(`${createRequire(import.meta.url)('flintframe/package.json').version}\n`);
  const sources = args.files.map(viewSourceOf);
  checkDistinct(sources);
  const given = (await givenStatements(args)) ?? (args.profile ? [] : undefined);
  if (!given && sources.some(({ path }) => path === '-'))
    throw new UsageError('Data on standard input needs -e or -f.');
  const isInteractive = !given && process.stdin.isTTY;
  for (const [key, value] of Object.entries(args.settings)) spark.conf.set(key, value);
  for (const source of sources) await loadView(spark, source, args.readOptions);

  const format = (args.output === undefined && args.format) || 'table';
  const rows = args.rows ?? (isInteractive ? 100 : 10_000);
  const shell = new Shell(
    spark,
    { format, rows, options: args.writeOptions, isTimed: args.timer ?? !!isInteractive },
    args.readOptions,
  );
  if (args.profile) await shell.profile();
  if (!given && args.output === undefined) return isInteractive ? shell.interact() : shell.runPiped();
  const statements = given ?? (isInteractive ? [] : statementsOf(await text(process.stdin)));
  const saved = args.output === undefined ? undefined : statements.pop();
  for (const statement of statements) await shell.runStatement(statement);
  if (args.output !== undefined) await save(spark, saved, args);
}

function fail(error: unknown): void {
  const isMisuse = error instanceof UsageError;
  complain(isMisuse ? `${error.message} See flintframe --help.` : error);
  process.exitCode = isMisuse ? MISUSED : (error as Error)?.name === 'AbortError' ? INTERRUPTED : FAILED;
  process.stdin.destroy();
}

// A reader that has seen enough, such as head, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(error);
  process.exit();
});
process.stderr.on('error', () => {});

Promise.resolve(process.argv.slice(2)).then(argumentsOf).then(main).catch(fail);
