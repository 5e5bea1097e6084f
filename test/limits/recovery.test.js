import test from 'ava';
import { Window } from 'flintframe';
import { col, row_number, sum, udf } from 'flintframe/functions';
import { failsWith, newSession } from '../support/session.js';

const ROWS = 150_000;

/** Each has an operator that holds state while it reads its input. */
const SHAPES = {
  projection: frame => frame,
  aggregate: frame => frame.groupBy(col('id').mod(7).as('id')).agg(sum('n').as('n')),
  sort: frame => frame.orderBy(col('n').desc()),
  window: frame => frame.withColumn('n', row_number().over(Window.orderBy('n'))),
  join: frame => frame.join(frame.select(col('n').as('id')), 'id'),
  distinct: frame => frame.distinct(),
  subquery: frame => frame.filter(col('id').lt(frame.agg(sum('n')).scalar())),
  cache: frame => frame.cache(),
};

const totalOf = frame => frame.agg(sum('n').as('total'));

for (const mode of ['CODEGEN_ONLY', 'NO_CODEGEN']) {
  const spark = newSession({ 'spark.sql.codegen.factoryMode': mode });

  for (const [name, shape] of Object.entries(SHAPES)) {
    test.serial(`a ${name} that failed or was aborted half way runs again with ${mode}`, async t => {
      let halfWay = () => {};
      const watched = udf(id => {
        if (id === ROWS / 2) halfWay();
        return id;
      }, 'long');
      const frame = totalOf(shape(spark.range(ROWS).withColumn('n', watched('id'))));

      halfWay = () => JSON.parse('?');
      failsWith(t, 'FAILED_EXECUTE_UDF', () => frame.collect());
      const controller = new AbortController();
      halfWay = () => controller.abort();
      await t.throwsAsync(frame.collectAsync({ signal: controller.signal }), { name: 'AbortError' });

      t.deepEqual(frame.collect(), totalOf(shape(spark.range(ROWS).withColumn('n', col('id')))).collect());
    });
  }
}

test('an endless query can be aborted, or left half read', async t => {
  const endless = newSession().range(1e13).filter('id % 2 = 0');
  const controller = new AbortController();
  await t.throwsAsync(endless.countAsync({ signal: controller.signal, onProgress: () => controller.abort() }), {
    name: 'AbortError',
  });
  const [one, two] = endless;
  t.deepEqual(endless.take(2), [one, two]);
});

test('a query that met a limit of the analyser leaves it as it was', t => {
  const frame = newSession().range(2);
  const sumOf = count => Array.from({ length: count }, () => col('id')).reduce((a, b) => a.plus(b));
  for (let tries = 0; tries < 3; tries++) failsWith(t, 'LIMIT_EXCEEDED.NESTING', () => frame.select(sumOf(2000)));
  t.deepEqual(frame.select(sumOf(1000).as('n')).collect(), [{ n: 0 }, { n: 1000 }]);
});
