import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setUpSpark } from '../../scripts/spark/setup.js';

const PACKAGES = ['deltalake', 'duckdb', 'polars', 'pyarrow', 'pytz'];
const DELTA_JARS = ['io.delta:delta-spark_2.13:4.0.0', 'io.delta:delta-storage:4.0.0'];

const run = (command, ...args) => execFileSync(command, args, { stdio: ['ignore', 2, 2] });

/** A folder beside Spark's own, which `install` fills once. What is in it never reaches the Spark that judges. */
function cached(name, install) {
  const folder = join(dirname(setUpSpark().python), '..', '..', name);
  if (!existsSync(`${folder}.ready`)) {
    install(folder);
    writeFileSync(`${folder}.ready`, '');
  }
  return folder;
}

function pythonWith(name, packages) {
  const pythonIn = folder => join(folder, 'bin', 'python');
  const install = folder => {
    run('python3', '-m', 'venv', folder);
    run(pythonIn(folder), '-m', 'pip', 'install', '--quiet', ...packages);
  };
  return pythonIn(cached(name, install));
}

/** A Python that has deltalake, DuckDB, Polars and pyarrow. */
export const pythonWithEngines = () => pythonWith('engines', PACKAGES);

export const pythonWithOpenpyxl = () => pythonWith('openpyxl', ['openpyxl']);

export function deltaJars() {
  const folder = cached('delta-4.0.0', into => {
    for (const jar of DELTA_JARS)
      run('mvn', '--quiet', 'dependency:copy', `-Dartifact=${jar}`, `-DoutputDirectory=${into}`);
  });
  return readdirSync(folder).map(name => join(folder, name));
}
