import type { SparkSession } from '../api/session/spark-session.js';
import { BUILTINS } from '../builtins/registry.js';
import { KEYWORDS } from '../sql/keywords.js';
import { quoteIfNeeded, quoteName } from '../types/index.js';

/** The words that could finish the last one of a line, and that word. Names come before functions and keywords. */
export function completions(spark: SparkSession, commands: readonly string[], line: string): [string[], string] {
  if (/^\.\w*$/.test(line)) return [commands.filter(command => command.startsWith(line)), line];
  const [word] = /`?[\p{L}\w]*$/u.exec(line)!;
  const views = spark.catalog.listTables().map(({ name }) => name);
  const wantsView = /(\b(from|join|table|describe)|^\.(schema|profile))\s+$/i.test(
    line.slice(0, line.length - word.length),
  );
  const columns = wantsView ? [] : views.flatMap(view => spark.table(quoteName(view)).columns);
  const names = [...views, ...columns].map(word.startsWith('`') ? quoteName : quoteIfNeeded);
  const keywords = KEYWORDS.trim().split(/\s+/);
  const others =
    wantsView || word === '' ? [] : [...BUILTINS.keys(), ...keywords].map(each => each.toLowerCase()).sort();
  const starting = (list: string[]): string[] => list.filter(each => each.toLowerCase().startsWith(word.toLowerCase()));
  const inCase = (each: string): string => (word === word.toLowerCase() ? each : each.toUpperCase());
  // What is typed stays as it is, since the line editor only adds to it.
  const found = [...starting(names), ...starting(others).map(inCase)].map(each => word + each.slice(word.length));
  return [[...new Set(found)], word];
}
