import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CASES = fileURLToPath(new URL('../cases', import.meta.url));

export const DEFAULT_CONF = {
  'spark.sql.session.timeZone': 'America/Los_Angeles',
  'spark.sql.leafNodeDefaultParallelism': '1',
};

/** The query files whose paths start with one of the prefixes, or all of them. */
export function caseFiles(prefixes = []) {
  return readdirSync(CASES, { recursive: true })
    .filter(name => name.endsWith('.sql') && (!prefixes.length || prefixes.some(prefix => name.startsWith(prefix))))
    .sort();
}

/** A statement ends with a semicolon at the end of a line. Lines that start with `--` are comments. */
export function splitStatements(text) {
  const statements = text.replace(/^--.*$/gm, '').split(/;[ \t]*$/m);
  return statements.map(statement => statement.trim()).filter(Boolean);
}

/**
 * A query file's statements, and the settings for each run of them. The line `-- ansi: both` or `-- ansi: off`
 * chooses the runs, and `-- set: key=value` adds a setting to all.
 */
export function readCaseFile(name) {
  const text = readFileSync(join(CASES, name), 'utf8');
  const settings = Object.fromEntries([...text.matchAll(/^-- set: (\S+?)=(.*)$/gm)].map(match => match.slice(1)));
  const modes = { on: [true], off: [false], both: [true, false] }[/^-- ansi: (\w+)/m.exec(text)?.[1] ?? 'on'];
  const runs = modes.map(ansi => ({
    ansi,
    conf: { ...DEFAULT_CONF, ...settings, 'spark.sql.ansi.enabled': `${ansi}` },
  }));
  return { statements: splitStatements(text), runs };
}

export const answersPath = name => join(CASES, name.replace(/\.sql$/, '.answers.jsonl'));

export function readAnswers(name) {
  const lines = readFileSync(answersPath(name), 'utf8').split('\n');
  return lines.filter(Boolean).map(line => JSON.parse(line));
}
