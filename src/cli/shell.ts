import { createInterface } from 'node:readline';
import type { SparkSession } from '../api/session/spark-session.js';
import { quoteIfNeeded } from '../types/index.js';
import { PRINT_FORMATS, type ReadingOptions, UsageError } from './arguments.js';
import { completions } from './completion.js';
import { addToHistory, HISTORY_SIZE, readHistory } from './history.js';
import { printResult, type Style } from './results.js';
import { splitStatements, statementsOf } from './statements.js';
import { complain, harmless, print } from './terminal.js';
import { loadView, viewSourceOf } from './views.js';

const COMMANDS = {
  '.tables': 'List the views',
  '.schema [VIEW]': "Print a view's columns, or those of every view",
  '.load FILE': 'Make a view of a file, or of NAME=PATH',
  '.format FORMAT': `Print results as ${PRINT_FORMATS.join(', ')}`,
  '.rows N': 'Print at most N rows of a table',
  '.help': 'Print this list',
  '.quit': 'Leave, as Ctrl+D does',
};

/** Runs the lines that are typed or piped in: SQL, and commands that start with a dot. */
export class Shell {
  /** The start of a statement that has no semicolon yet. */
  private pending = '';
  private running: AbortController | undefined;

  constructor(
    private readonly spark: SparkSession,
    private style: Style,
    private readonly readOptions: ReadingOptions,
  ) {}

  async runStatement(text: string): Promise<void> {
    const result = this.spark.sql(text);
    if (result.columns.length > 0) await printResult(result, this.style, this.running?.signal);
  }

  /** The first error ends a script. */
  async runPiped(): Promise<void> {
    for await (const line of createInterface({ input: process.stdin })) if (!(await this.take(line))) return;
    for (const statement of statementsOf(this.pending)) await this.runStatement(statement);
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

  private views(): string[] {
    return this.spark.catalog.listTables().map(({ name }) => name);
  }

  /** Says whether to go on. */
  private async take(line: string): Promise<boolean> {
    if (!this.pending && /^\s*(\.quit|\.exit|quit|exit)\s*;?\s*$/i.test(line)) return false;
    const [, command, argument] = (!this.pending && /^\s*(\.\w+)\s*(.*?)[\s;]*$/.exec(line)) || [];
    if (command) await this.runCommand(command, argument);
    else {
      const { statements, rest } = splitStatements(`${this.pending}${line}\n`);
      this.pending = '';
      for (const statement of statements) await this.runStatement(statement);
      this.pending = rest;
    }
    return true;
  }

  private async runCommand(command: string, argument: string): Promise<void> {
    const printLines = (lines: string[]): Promise<void> => print(harmless(lines.map(line => `${line}\n`).join('')));
    const treeOf = (view: string): string =>
      this.spark
        .table(view)
        .schema.treeString()
        .replace('root', () => view);
    if (command === '.tables') await printLines(this.views().map(quoteIfNeeded));
    else if (command === '.schema')
      await printLines((argument ? [argument] : this.views().map(quoteIfNeeded)).map(treeOf));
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
