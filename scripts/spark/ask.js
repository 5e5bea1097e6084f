// Prints real Spark's answers to the statements in the arguments, or on standard input.
// --no-ansi turns ANSI off, --delta makes tables Delta's, --python takes PySpark code, and --stop ends the Spark that is kept warm.
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { DEFAULT_CONF, splitStatements } from '../../test/support/case-files.js';
import { askSpark, stopSpark } from './client.js';

const flag = { type: 'boolean', default: false };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'no-ansi': flag, delta: flag, python: flag, stop: flag },
});

function summary({ error, message, value, schema, nullable, rows }) {
  if (error) return `${error}: ${message.split('\n')[0].slice(0, 240)}`;
  if (schema === undefined) return JSON.stringify(value);
  return `${schema} nullable=${nullable} ${JSON.stringify(rows)}`;
}

if (values.stop) {
  await stopSpark();
} else {
  const statements = positionals.length ? positionals : splitStatements(await text(process.stdin));
  const steps = statements.map(code => (values.python ? { python: code } : { sql: code }));
  const source = values.delta ? { 'spark.sql.sources.default': 'delta' } : {};
  const answers = await askSpark(steps, {
    ...DEFAULT_CONF,
    ...source,
    'spark.sql.ansi.enabled': `${!values['no-ansi']}`,
  });
  for (const [index, answer] of answers.entries())
    console.log(`${statements[index].slice(0, 160)}\n  ${summary(answer)}`);
}
