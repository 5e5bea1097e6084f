import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';
import type { Settings } from '../../values/settings.js';
import { os, workers } from '../host/modules.js';

/** A worker takes about as long to start as one thread needs for so many values, so until then none is started. */
const VALUES_TO_START = 12e6;
/** Less work than this is done before a worker has woken and bound its functions. */
const VALUES_TO_SHARE = 4e5;
const IDLE_MILLIS = 30_000;

const pool: Worker[] = [];
let [valuesSeen, isBroken, cores, idleTimer]: [number, boolean, number?, NodeJS.Timeout?] = [0, false];

function threadsOf(settings: Settings): number {
  cores ??= os().availableParallelism?.() ?? os().cpus().length;
  return settings.threads ?? cores;
}

function start(): void {
  // A bundle that has left the worker's file behind cannot resolve this name, and so runs on one thread.
  const file = createRequire(import.meta.url).resolve('#flintframe-worker');
  const worker = new (workers().Worker)(file, { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 12 } });
  let hasStarted = false;
  worker.once('message', () => {
    hasStarted = true;
  });
  worker.on('error', () => {
    isBroken ||= !hasStarted;
  });
  worker.on('exit', () => {
    if (pool.includes(worker)) pool.splice(pool.indexOf(worker), 1);
  });
  worker.unref();
  pool.push(worker);
}

/** The workers for a query, which are started if they are not running. There may be none. */
export function workersFor(settings: Settings): readonly Worker[] {
  const count = threadsOf(settings) - 1;
  try {
    while (!isBroken && pool.length < count) start();
  } catch {
    isBroken = true;
  }
  idleTimer ??= setTimeout(() => {
    for (const worker of pool.splice(0)) void worker.terminate();
  }, IDLE_MILLIS);
  // Under a test runner's sandbox, a timer may be a plain number.
  idleTimer.unref?.().refresh?.();
  return pool.slice(0, count);
}

export function areWanted(settings: Settings, values: number): boolean {
  const isForced = settings.splitRows !== undefined;
  if ((values < VALUES_TO_SHARE && !isForced) || isBroken || threadsOf(settings) < 2) return false;
  valuesSeen += values;
  return (isForced || valuesSeen >= VALUES_TO_START) && workersFor(settings).length > 0;
}
