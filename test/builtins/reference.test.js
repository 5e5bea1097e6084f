import { readFileSync } from 'node:fs';
import test from 'ava';
import { BUILTINS } from '../../dist/builtins/registry.js';
import { PAGE, referencePage } from '../../scripts/function-reference.js';
import { caseFiles, readAnswers } from '../support/case-files.js';

const listed = [...BUILTINS].filter(([, { internal }]) => !internal).map(([name]) => name);

test('docs/functions.md is what the definitions generate', t => {
  t.true(readFileSync(PAGE, 'utf8') === referencePage(), 'Run: npm run docs:functions');
});

test('every function is called in a case whose answer from Spark is recorded', t => {
  const protobuf = readFileSync(new URL('../fixtures/protobuf-answers.jsonl', import.meta.url), 'utf8')
    .trim()
    .split('\n');
  const answers = [...caseFiles().flatMap(readAnswers), ...protobuf.map(line => JSON.parse(line))];
  const answered = answers.filter(({ error }) => !error || error === 'USER_RAISED_EXCEPTION');
  const text = answered.map(({ sql }) => sql.replace(/'(?:\\.|[^'\\])*'/g, '').toLowerCase()).join('\n');
  const called = new Set(
    text.match(/\w+(?=\()|\b(?:and|or|not|in|between|case|when|div|ilike|rlike)\b|[-+*/%=<>!&|^~]+/g),
  );
  t.deepEqual(listed.filter(name => !called.has(name)).sort(), []);
});
