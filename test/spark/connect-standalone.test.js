import test from 'ava';
import { connect } from 'flintframe/connect';
import { startConnectServer, startStandalone } from '../../scripts/spark/servers.js';
import { compare } from '../connect/compare.js';
import { split, translated } from '../connect/pipelines.js';
import { weatherRows } from '../connect/weather.js';
import { DEFAULT_CONF } from '../support/case-files.js';
import { newSession } from '../support/session.js';

/** The server starts only when both executors have joined. */
const SETTINGS = {
  'spark.cores.max': 2,
  'spark.scheduler.minRegisteredResourcesRatio': 1,
  'spark.scheduler.maxRegisteredResourcesWaitingTime': '5min',
  'spark.driver.extraJavaOptions': '-XX:TieredStopAtLevel=1',
  'spark.executor.extraJavaOptions': '-XX:TieredStopAtLevel=1',
};

test('a standalone master with two workers gives the same rows', async t => {
  const standalone = await startStandalone(2);
  t.teardown(standalone.stop);
  const server = await startConnectServer({ master: standalone.master, settings: SETTINGS });
  t.teardown(server.stop);
  const [spark, cluster] = [newSession(DEFAULT_CONF), await connect(server.url, { config: DEFAULT_CONF })];
  t.teardown(() => cluster.stop());

  // Each executor works in a folder of its own worker's. The column keeps the driver from making the call itself.
  const folders = await cluster.sql(
    "SELECT DISTINCT reflect('java.lang.System', 'getProperty', 'user.dir', string(id)) FROM range(0, 8, 1, 8)",
  );
  t.is(await folders.countAsync(), 2);
  t.deepEqual(await weatherRows(cluster), await weatherRows(spark));
  const some = [...translated, ...split].filter((_, index) => index % 3 === 0);
  t.like(await compare(some, spark, cluster), { sameRows: some.length, different: [] });
});
