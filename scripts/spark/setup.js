import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const SPARK_VERSION = '4.0.1';

const home = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'flintframe', `spark-${SPARK_VERSION}`);
const python = join(home, 'bin', 'python');
const ready = join(home, 'ready');

/** Spark ships Avro and Protobuf apart from the jars in the PyPI package. */
const MODULES = ['avro', 'protobuf'].map(name => `org.apache.spark:spark-${name}_2.13:${SPARK_VERSION}`);

const run = (command, ...args) => execFileSync(command, args, { stdio: ['ignore', 2, 2] });

function sparkHome() {
  const locate = 'import importlib.util as u; print(u.find_spec("pyspark").submodule_search_locations[0])';
  return execFileSync(python, ['-c', locate], { encoding: 'utf8' }).trim();
}

/** A module that cannot be fetched leaves only its own functions without a judge. */
function addModule(artifact, folder = join(sparkHome(), 'jars')) {
  const args = ['--quiet', 'dependency:copy', `-Dartifact=${artifact}`, `-DoutputDirectory=${folder}`];
  if (spawnSync('mvn', args).status !== 0)
    console.warn(`Maven could not fetch ${artifact}. Spark will run without it.`);
}

/** Installs real Spark in a cached virtual environment, once. It needs Python 3, Java 17 and Maven. */
export function setUpSpark() {
  if (!existsSync(ready)) {
    if (!existsSync(join(home, 'bin', 'pip'))) rmSync(home, { recursive: true, force: true });
    run('python3', '-m', 'venv', home);
    run(python, '-m', 'pip', 'install', '--quiet', `pyspark==${SPARK_VERSION}`);
    for (const artifact of MODULES) addModule(artifact);
    writeFileSync(ready, '');
  }
  const env = { ...process.env, SPARK_LOCAL_IP: '127.0.0.1', PYSPARK_PYTHON: python, TZ: 'UTC', LC_ALL: 'C.UTF-8' };
  return { python, sparkHome: sparkHome(), env };
}

/** Fetches Delta Lake, once, and gives the class path of its jars. They stay apart, since they change Spark's parser. */
export function setUpDelta() {
  const folder = join(home, 'delta');
  if (!existsSync(folder))
    for (const name of ['spark_2.13', 'storage']) addModule(`io.delta:delta-${name}:4.0.1`, folder);
  return join(folder, '*');
}
