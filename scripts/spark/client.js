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
import { setUpDelta, setUpSpark } from './setup.js';

const judge = fileURLToPath(new URL('judge.py', import.meta.url));
// Each checkout has its own judge. A socket's path must be short, so it cannot lie inside the checkout.
const base = join(tmpdir(), `flintframe-judge-${createHash('sha256').update(judge).digest('hex').slice(0, 12)}`);
const socketPath = delta => `${base}${delta ? '-delta' : ''}.sock`;
const logPath = `${base}.log`;

async function tryToConnect(delta) {
  const socket = connect(socketPath(delta));
  return once(socket, 'connect').then(
    () => socket,
    () => undefined,
  );
}

async function startJudge(delta) {
  const { python, env } = setUpSpark();
  rmSync(socketPath(delta), { force: true });
  const log = openSync(logPath, 'w');
  spawn(python, [judge, socketPath(delta), ...(delta ? [setUpDelta()] : [])], {
    env,
    detached: true,
    stdio: ['ignore', log, log],
  }).unref();
  for (let tries = 0; tries < 300; tries++) {
    await setTimeout(200);
    const socket = await tryToConnect(delta);
    if (socket) return socket;
  }
  throw new Error(`Spark did not start. See ${logPath}.`);
}

/**
 * Runs steps in a new session of real Spark, which stays warm between commands. `judge.py` describes a step. Where
 * Delta is the default source, a second Spark that has it answers.
 */
export async function askSpark(steps, conf = {}) {
  const delta = conf['spark.sql.sources.default'] === 'delta';
  const socket = (await tryToConnect(delta)) ?? (await startJudge(delta));
  socket.write(`${JSON.stringify({ conf, steps })}\n`);
  const reply = await text(socket);
  if (!reply) throw new Error(`Spark stopped before it answered. See ${logPath}.`);
  return JSON.parse(reply);
}

export async function stopSpark() {
  for (const delta of [false, true]) {
    const socket = await tryToConnect(delta);
    socket?.write('{"stop": true}\n');
    if (socket) await text(socket);
  }
}
