import { createInterface } from 'node:readline';
import type { SparkSession } from '../api/session/spark-session.js';
import { quoteIfNeeded, quoteName } from '../types/index.js';
import { PRINT_FORMATS, type ReadingOptions, UsageError } from './arguments.js';
import { completions } from './completion.js';
import { addToHistory, HISTORY_SIZE, readHistory } from './history.js';
import { profileLines } from './profile.js';
import { printResult, type Style } from './results.js';
import { splitStatements } from './statements.js';
import { clearProgress, complain, harmless, print, progressOf } from './terminal.js';
import { loadView, viewSourceOf } from './views.js';

const COMMANDS = {
  '.tables': 'List the views',
  '.schema [VIEW]': "Print a view's columns, or those of every view",
  '.profile [VIEW]': "Print each column's type, nulls, distinct values, range and histogram",
  '.load FILE': 'Make a view of a file, or of NAME=PATH',
  '.format FORMAT': `Print results as ${PRINT_FORMATS.join(', ')}`,
  '.rows N': 'Print at most N rows of a table',
  '.timer on|off': 'Print how long each statement takes',
  '.help [FUNCTION]': 'Print this list, or how to call a function',
  '.quit': 'Leave, as Ctrl+D does',
};

const printLines = (lines: string[]): Promise<void> => print(harmless(lines.map(line => `${line}\n`).join('')));

/** Prints a function's signatures and what it does. */
export function printFunctionHelp(spark: SparkSession, name: string): Promise<void> {
  const lines = spark.sql('DESCRIBE FUNCTION IDENTIFIER(?)', [quoteName(name.replace(/\(\)$/, ''))]).collectText();
  return printLines(lines.flat());
}

/** Runs the lines that are typed or piped in: SQL, and commands that start with a dot. */
export class Shell {
  /** The start of a statement that has no semicolon yet. */
  private pending = '';
  /** How many lines have been piped in. */
  private lineCount = 0;
  private running: AbortController | undefined;

  constructor(
    private readonly spark: SparkSession,
    private style: Style,
    private readonly readOptions: ReadingOptions,
  ) {}

  async runStatement(text: string): Promise<void> {
    const [start, signal] = [performance.now(), this.running?.signal];
    const result = await this.spark
      .sqlAsync(text, [], { signal, onProgress: progressOf('Running') })
      .finally(clearProgress);
    if (result.columns.length > 0) await printResult(result, this.style, signal);
    if (this.style.isTimed) process.stderr.write(`Time: ${((performance.now() - start) / 1000).toFixed(3)} s\n`);
  }

  /** Profiles one view, or all of them. */
  async profile(name?: string): Promise<void> {
    for (const view of name ? [name] : this.views().map(quoteIfNeeded)) {
      const control = { signal: this.running?.signal, onProgress: progressOf(`Profiling ${view}`) };
      await printLines(await profileLines(view, this.spark.table(view), control).finally(clearProgress));
    }
  }

  /** The first error ends a script. */
  async runPiped(): Promise<void> {
    for await (const line of createInterface({ input: process.stdin })) {
      if (!(await this.take(line))) return;
      this.lineCount++;
    }
    if (this.pending) await this.runStatement('\n'.repeat(this.linesBeforePending()) + this.pending);
  }

  async interact(): Promise<void> {
    const commands = Object.keys(COMMANDS).map(usage => usage.split(' ')[0]);
    const editor = createInterface({
      input: process.stdin,
      output: process.stdout.isTTY ? process.stdout : process.stderr,
      history: readHistory(),
      historySize: HISTORY_SIZE,
      completer: (line: string) => completions(this.spark, commands, line),
    });
    let isOpen = true;
    const prompt = (): void => {
      editor.setPrompt(this.pending ? '...> ' : 'sql> ');
      if (isOpen) editor.prompt();
    };
    editor.on('close', () => {
      isOpen = false;
    });
    editor.on('SIGINT', () => {
      if (this.running) return this.running.abort();
      this.pending = '';
      editor.write(null, { ctrl: true, name: 'e' });
      editor.write(null, { ctrl: true, name: 'u' });
      prompt();
    });
    const views = this.views().map(quoteIfNeeded).join(', ') || 'none yet';
    process.stderr.write(harmless(`End each statement with a semicolon, or type .help. Views: ${views}.\n`));
    prompt();
    for await (const line of editor) {
      if (line.trim()) addToHistory(line);
      this.running = new AbortController();
      const goesOn = await this.take(line).catch(complain);
      this.running = undefined;
      if (goesOn === false) break;
      prompt();
    }
    editor.close();
  }

  private linesBeforePending(): number {
    return Math.max(this.lineCount - this.pending.split('\n').length + 1, 0);
  }

  private views(): string[] {
    return this.spark.catalog.listTables().map(({ name }) => name);
  }

  /** Says whether to go on. */
  private async take(line: string): Promise<boolean> {
    if (!this.pending && /^\s*(\.quit|\.exit|quit|exit)\s*;?\s*$/i.test(line)) return false;
    const [, command, argument] = (!this.pending && /^\s*(\.\w+)\s*(.*?)[\s;]*$/.exec(line)) || [];
    if (command) await this.runCommand(command, argument);
    else {
      const { statements, rest } = splitStatements(`${this.pending}${line}\n`, this.linesBeforePending());
      this.pending = '';
      for (const statement of statements) await this.runStatement(statement);
      this.pending = rest;
    }
    return true;
  }

  private async runCommand(command: string, argument: string): Promise<void> {
    const treeOf = (view: string): string =>
      this.spark
        .table(view)
        .schema.treeString()
        .replace('root', () => view);
    if (command === '.tables') await printLines(this.views().map(quoteIfNeeded));
    else if (command === '.schema')
      await printLines((argument ? [argument] : this.views().map(quoteIfNeeded)).map(treeOf));
    else if (command === '.profile') await this.profile(argument);
    else if (command === '.timer' && /^(on|off)$/.test(argument))
      this.style = { ...this.style, isTimed: argument === 'on' };
    else if (command === '.help' && argument) await printFunctionHelp(this.spark, argument);
    else if (command === '.help')
      await printLines(Object.entries(COMMANDS).map(([usage, what]) => usage.padEnd(18) + what));
    else if (command === '.format' && PRINT_FORMATS.includes(argument))
      this.style = { ...this.style, format: argument };
    else if (command === '.rows' && /^\d+$/.test(argument)) this.style = { ...this.style, rows: Number(argument) };
    else if (command === '.load' && /[^-]/.test(argument)) {
      await loadView(this.spark, viewSourceOf(argument), this.readOptions, this.running?.signal);
    } else throw new UsageError(`Cannot run '${`${command} ${argument}`.trim()}'. Type .help for the commands.`);
  }
}
