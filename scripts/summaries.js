// Only the reference page and DESCRIBE FUNCTION read a function's summary. After Node's bundle is made, the build
// moves the summaries out of the modules in dist,
// which spares every browser bundle about 6 KB, and into a file for scripts/function-reference.js.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const BUILTINS = new URL('../dist/builtins/', import.meta.url);
const SUMMARIES = new URL('../build/summaries.json', import.meta.url);

export async function moveSummaries() {
  const { FAMILIES } = await import(new URL('registry.js', BUILTINS));
  const summaries = Object.fromEntries(
    Object.values(FAMILIES).flatMap(family => family.map(({ names, summary }) => [names[0], summary])),
  );
  mkdirSync(new URL('.', SUMMARIES), { recursive: true });
  writeFileSync(SUMMARIES, JSON.stringify(summaries));
  const literals = Object.values(summaries).flatMap(text => [
    `'${text.replaceAll('\\', '\\\\')}'`,
    JSON.stringify(text),
  ]);
  for (const name of readdirSync(BUILTINS, { recursive: true }).filter(each => each.endsWith('.js'))) {
    const file = new URL(name, BUILTINS);
    writeFileSync(
      file,
      literals
        .reduce((code, literal) => code.replaceAll(literal, "''"), readFileSync(file, 'utf8'))
        .replace(/^ *summary: '',\n/gm, ''),
    );
  }
}

/** Each function's summary, under its first name. */
export const readSummaries = () => JSON.parse(readFileSync(SUMMARIES, 'utf8'));
