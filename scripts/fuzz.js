// Feeds the parsers mutated input until the time is up: node scripts/fuzz.js [--minutes 5] [--seed 1] [--only pattern]
// The work is done in a process with a 1 GB heap, so that a hang or a crash is a finding too.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const INPUTS_A_TURN = 200;
const HANG_MILLIS = 20_000;

const send = message => new Promise(resolve => process.send(message, resolve));

async function feed({ seed, only }) {
  const [{ default: fc }, { attempt, TARGETS }] = await Promise.all([
    import('fast-check'),
    import('../test/fuzz/targets.js'),
  ]);
  const targets = Object.entries(TARGETS).filter(([name]) => new RegExp(only).test(name));
  if (targets.length === 0) throw new Error(`There is no such target. There are: ${Object.keys(TARGETS).join('; ')}.`);
  for (let turn = 0; ; turn++) {
    const [name, target] = targets[turn % targets.length];
    for (const input of fc.sample(target.inputs, { seed: seed + turn, numRuns: INPUTS_A_TURN, unbiased: true })) {
      await send({ name, input });
      await attempt(target, input).catch(error => {
        return send({
          fault: String((error.cause ?? error).stack)
            .split('\n')
            .slice(0, 3)
            .join('\n'),
        });
      });
    }
  }
}

/** Text is printed, and bytes are kept in a file. */
function shown(input, name) {
  if (typeof input === 'string') return JSON.stringify(input);
  mkdirSync('build/fuzz', { recursive: true });
  writeFileSync(`build/fuzz/${name}`, input);
  return `build/fuzz/${name}`;
}

async function supervise() {
  const text = fallback => ({ type: 'string', default: fallback });
  const options = { minutes: text('5'), seed: text(`${Date.now() % 1e9}`), only: text('') };
  const { minutes, seed, only } = parseArgs({ options }).values;
  const deadline = Date.now() + minutes * 60_000;
  const findings = new Set();
  let [count, current] = [0, undefined];

  function report(fault, key = fault.replace(/^.*/, '')) {
    if (!current) throw new Error(fault);
    if (findings.has(key)) return;
    findings.add(key);
    console.log(`${current.name}: ${shown(current.input, `${seed}-${count}.bin`)}\n${fault}\n`);
  }

  console.log(`Seed ${seed}`);
  while (Date.now() < deadline) {
    const worker = fork(fileURLToPath(import.meta.url), [JSON.stringify({ seed: Number(seed) + count, only })], {
      execArgv: ['--max-old-space-size=1024'],
      serialization: 'advanced',
    });
    const closed = once(worker, 'close');
    const fatal = await new Promise(resolve => {
      const watchdog = setTimeout(() => resolve(`No answer in ${HANG_MILLIS / 1000} s`), HANG_MILLIS).unref();
      closed.then(([code, signal]) => resolve(`The process ended with ${signal ?? code}`));
      worker.on('message', message => {
        if (message.fault) return report(message.fault);
        [count, current] = [count + 1, message];
        watchdog.refresh();
        if (Date.now() >= deadline) resolve(undefined);
      });
    });
    worker.removeAllListeners('message');
    worker.kill('SIGKILL');
    await closed;
    if (fatal) report(fatal, count);
  }
  console.log(`${count} inputs, ${findings.size} findings`);
  process.exitCode = findings.size > 0 ? 1 : 0;
}

await (process.send ? feed(JSON.parse(process.argv[2])) : supervise());
