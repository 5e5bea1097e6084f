import test from 'ava';
import { SparkSession } from 'flintframe';
import { col, lit } from 'flintframe/functions';

const all = SparkSession.builder().getOrCreate().range(1, 4);
const some = all.filter('id > 1');
const same = frame => frame.col('id').equalTo(frame.col('id'));

test("a column compared with itself joins left to right, with Spark's counts", t => {
  const joins = [
    all.join(some, same(all)),
    some.join(all, same(all)),
    all.join(some, same(some)),
    some.join(all, same(some)),
    some.join(all.filter('id < 3'), same(all)),
    all.join(all.withColumn('z', lit(1)), all.col('id').eqNullSafe(all.col('id')), 'left'),
    all.join(all.groupBy('id').count(), same(all)),
    all.join(all.select(col('id').plus(1).as('id')), same(all)),
  ];
  t.deepEqual(
    joins.map(frame => frame.count()),
    [2, 2, 2, 2, 1, 3, 3, 9],
  );
});
