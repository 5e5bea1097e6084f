/** Starts real Spark processes that listen on 127.0.0.1 alone, and end with the process that started them. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setUpSpark } from './setup.js';

const HOST = '127.0.0.1';

/** A loopback port that was free a moment ago. */
export async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Warnings, and the lines that say that a process is ready. */
const LOGGING = `
rootLogger = warn, console
appender.console.type = Console
appender.console.name = console
appender.console.target = SYSTEM_ERR
logger.connect.name = org.apache.spark.sql.connect.service.SparkConnectServer
logger.connect.level = info
logger.deploy.name = org.apache.spark.deploy
logger.deploy.level = info
`;

/** Its input closes however this process ends, even by SIGKILL, and it then kills its own process group. */
const WATCHDOG = 'exec 3<&0; (cat <&3; kill -9 0) & exec "$@" </dev/null';

/** Runs a script of Spark's in a folder of its own, and waits until it logs a line that matches `ready`. */
async function launch(script, args, ready, extraEnv = {}) {
  const { sparkHome, env } = setUpSpark();
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-spark-'));
  writeFileSync(join(folder, 'log4j2.properties'), LOGGING);
  const child = spawn('sh', ['-c', WATCHDOG, 'sh', join(sparkHome, 'bin', script), ...args], {
    cwd: folder,
    env: {
      ...env,
      SPARK_HOME: sparkHome,
      SPARK_SCALA_VERSION: '2.13',
      SPARK_CONF_DIR: folder,
      SPARK_LOCAL_DIRS: folder,
      SPARK_WORKER_DIR: folder,
      ...extraEnv,
    },
    stdio: ['pipe', 'ignore', 'pipe'],
    // Its own process group, so that a worker's executors end with it.
    detached: true,
  });
  const kill = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  process.once('exit', kill);
  const exited = once(child, 'exit');
  const lastLines = [];
  await new Promise((resolve, reject) => {
    createInterface(child.stderr).on('line', line => {
      if (lastLines.push(line) > 30) lastLines.shift();
      if (ready.test(line)) resolve();
    });
    exited.then(() => reject(new Error(`Spark ended before it was ready:\n${lastLines.join('\n')}`)), reject);
  });
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await exited;
  };
  return { folder, exited, stop };
}

const SETTINGS = {
  'spark.connect.grpc.binding.address': HOST,
  'spark.driver.bindAddress': HOST,
  'spark.driver.host': HOST,
  'spark.driver.memory': '2g',
  'spark.ui.enabled': false,
  'spark.sql.shuffle.partitions': 2,
  'spark.sql.catalogImplementation': 'in-memory',
};

/** A Spark Connect server. It gives `url`, `port`, its working `folder`, and `stop()`, which kills it. */
export async function startConnectServer({ port, master = 'local[2]', settings = {} } = {}) {
  const chosen = port ?? (await freePort());
  const all = { ...SETTINGS, ...settings, 'spark.connect.grpc.binding.port': chosen };
  const args = [
    ...['--class', 'org.apache.spark.sql.connect.service.SparkConnectServer', '--master', master],
    ...Object.entries(all).flatMap(([key, value]) => ['--conf', `${key}=${value}`]),
    'spark-internal',
  ];
  const server = await launch('spark-submit', args, /Spark Connect server started/);
  return { ...server, port: chosen, url: `sc://${HOST}:${chosen}` };
}

/** A standalone master with workers of one core each. Their web pages cannot be turned off, and are on loopback too. */
export async function startStandalone(workers) {
  const env = { SPARK_DAEMON_MEMORY: '256m', SPARK_DAEMON_JAVA_OPTS: '-Dspark.master.rest.enabled=false' };
  const daemon = (name, args, ready) =>
    launch(
      'spark-class',
      [`org.apache.spark.deploy.${name}`, '--host', HOST, '--webui-port', '0', ...args],
      ready,
      env,
    );
  const port = await freePort();
  const master = `spark://${HOST}:${port}`;
  const first = await daemon('master.Master', ['--port', `${port}`], /New state: ALIVE/);
  const worker = () => daemon('worker.Worker', ['--cores', '1', '--memory', '1g', master], /Successfully registered/);
  const others = await Promise.all(Array.from({ length: workers }, worker));
  return { master, stop: () => Promise.all([first, ...others].map(each => each.stop())) };
}
