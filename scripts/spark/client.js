import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { openSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { setUpSpark } from './setup.js';

const judge = fileURLToPath(new URL('judge.py', import.meta.url));
// Each checkout has its own judge. A socket's path must be short, so it cannot lie inside the checkout.
const base = join(tmpdir(), `flintframe-judge-${createHash('sha256').update(judge).digest('hex').slice(0, 12)}`);
const [socketPath, logPath] = [`${base}.sock`, `${base}.log`];

async function tryToConnect() {
  const socket = connect(socketPath);
  return once(socket, 'connect').then(
    () => socket,
    () => undefined,
  );
}

async function startJudge() {
  const { python, env } = setUpSpark();
  rmSync(socketPath, { force: true });
  const log = openSync(logPath, 'w');
  spawn(python, [judge, socketPath], { env, detached: true, stdio: ['ignore', log, log] }).unref();
  for (let tries = 0; tries < 300; tries++) {
    await setTimeout(200);
    const socket = await tryToConnect();
    if (socket) return socket;
  }
  throw new Error(`Spark did not start. See ${logPath}.`);
}

/** Runs steps in a new session of real Spark, which stays warm between commands. `judge.py` describes a step. */
export async function askSpark(steps, conf = {}) {
  const socket = (await tryToConnect()) ?? (await startJudge());
  socket.write(`${JSON.stringify({ conf, steps })}\n`);
  const reply = await text(socket);
  if (!reply) throw new Error(`Spark stopped before it answered. See ${logPath}.`);
  return JSON.parse(reply);
}

export async function stopSpark() {
  const socket = await tryToConnect();
  if (!socket) return;
  socket.write('{"stop": true}\n');
  await text(socket);
}
