// Feeds the parsers mutated input until the time is up: node scripts/fuzz.js [--minutes 5] [--seed 1] [--only name]
// The work is done in a thread with a 1 GB heap, so that a hang or a full heap is a finding too.
import { inspect, parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

const INPUTS_A_TURN = 200;
const HANG_MILLIS = 20_000;

async function feed({ seed, only }) {
  const [{ default: fc }, { attempt, TARGETS }] = await Promise.all([
    import('fast-check'),
    import('../test/fuzz/targets.js'),
  ]);
  const targets = Object.entries(TARGETS).filter(([name]) => name.includes(only));
  if (targets.length === 0) throw new Error(`There is no such target. There are: ${Object.keys(TARGETS).join('; ')}.`);
  for (let turn = 0; ; turn++) {
    const [name, target] = targets[turn % targets.length];
    for (const input of fc.sample(target.inputs, { seed: seed + turn, numRuns: INPUTS_A_TURN, unbiased: true })) {
      parentPort.postMessage({ name, input });
      await attempt(target, input).catch(error => {
        parentPort.postMessage({
          fault: String((error.cause ?? error).stack)
            .split('\n')
            .slice(0, 3)
            .join('\n'),
        });
      });
    }
  }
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
    console.log(`${current.name}: ${inspect(current.input, { maxArrayLength: null })}\n${fault}\n`);
  }

  console.log(`Seed ${seed}`);
  while (Date.now() < deadline) {
    const worker = new Worker(new URL(import.meta.url), {
      workerData: { seed: Number(seed) + count, only },
      resourceLimits: { maxOldGenerationSizeMb: 1024, stackSizeMb: 1 },
    });
    const fatal = await new Promise(resolve => {
      const watchdog = setTimeout(() => resolve(`No answer in ${HANG_MILLIS / 1000} s`), HANG_MILLIS).unref();
      worker.on('error', error => resolve(String(error)));
      worker.on('message', message => {
        if (message.fault) return report(message.fault);
        [count, current] = [count + 1, message];
        watchdog.refresh();
        if (Date.now() >= deadline) resolve(undefined);
      });
    });
    worker.removeAllListeners('message');
    await worker.terminate();
    if (fatal) report(fatal, count);
  }
  console.log(`${count} inputs, ${findings.size} findings`);
  process.exitCode = findings.size > 0 ? 1 : 0;
}

await (isMainThread ? supervise() : feed(workerData));
