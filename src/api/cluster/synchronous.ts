import { SparkError } from '../../errors/index.js';

const FIRST_ROWS = 'Use await df.limit(n).collectAsync()';
const STREAM = 'Use for await (const row of df)';
const SCHEMA = 'Pass the schema of its results after the function, since finding it takes rows';

/** What to write on a cluster, in place of each action that has an awaited twin or needs none. */
const TWINS: Readonly<Record<string, string>> = {
  collect: 'Use await df.collectAsync()',
  count: 'Use await df.countAsync()',
  show: 'Use await df.showAsync()',
  take: FIRST_ROWS,
  isEmpty: 'Use await df.limit(1).countAsync()',
  toLocalIterator: STREAM,
  localCheckpoint: 'Use cache() to keep the rows on the cluster, or await cluster.toLocal(df) to fetch them',
  'pivot without values':
    'Pass the values to pivot(), or pivot or cross-tabulate the local frame of await cluster.toLocal(df)',
  map: SCHEMA,
  flatMap: SCHEMA,
};

/** The error for an action that cannot wait for the server. */
export function synchronousAction(action: string): SparkError {
  const advice =
    TWINS[action] ?? 'Use await df.collectAsync(), or call it on the local frame of await cluster.toLocal(df)';
  return new SparkError(
    'CONNECT.SYNCHRONOUS_ACTION',
    `This frame is on a cluster, and ${action} cannot wait for the server. ${advice}.`,
  );
}
