import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import test from 'ava';

async function answersOn(locale, zone) {
  const env = { ...process.env, TZ: zone, LC_ALL: `${locale}.UTF-8` };
  const script = fileURLToPath(new URL('host.js', import.meta.url));
  return JSON.parse((await promisify(execFile)(process.execPath, [script], { env, maxBuffer: 2 ** 26 })).stdout);
}

test("results do not depend on the host's zone or locale", async t => {
  const plain = await answersOn('en_US', 'UTC');
  // Turkish has its own letter case, Egypt its own digits, and Thailand its own calendar.
  for (const [locale, zone] of [
    ['tr_TR', 'Pacific/Kiritimati'],
    ['ar_EG', 'America/Sao_Paulo'],
    ['th_TH', 'Australia/Lord_Howe'],
  ]) {
    const { host, answers } = await answersOn(locale, zone);
    t.is(host, `${locale.replace('_', '-')} ${zone}`);
    t.deepEqual(answers, plain.answers, host);
  }
});
