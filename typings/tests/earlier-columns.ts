import { type DataFrame, functions as F } from 'flintframe';
import { col } from 'flintframe/functions';
import { nested, rowsAre, sales, shops, spark } from './support.js';

const names = sales.select('shop');
const totals = sales.groupBy('shop').agg(F.sum('price').as('total'));

rowsAre<{ shop: string }>()(names.filter(col('price').gt(1)).orderBy('DAY', F.desc('price')).collect());
names.withColumn('one', F.lit(1)).limit(3).na.fill('').where(col('day').gt(1)).repartition(2, 'note');
sales.drop('price').withColumnRenamed('day', 'on').sort('price', 'day', 'on');
sales.select('day').toDF('d').orderBy('day', 'shop');
nested.select('id').orderBy('at.x');
spark.sql('SELECT 1 a, 2 b').select('a').filter(col('b').gt(1));
totals.orderBy(F.max('day').desc()).filter(F.count('note').gt(1));
totals.select('shop').orderBy('total', F.min('day'));

// What a frame has dropped does not keep it from standing for another.
let either = names;
either = shops.select('shop');
either = spark.createDataFrame([{ shop: 'north' }]);
either satisfies DataFrame<{ shop: string }>;

// @ts-expect-error No frame had this column.
names.filter(col('prise').gt(1));
// @ts-expect-error Only a filter or a sort reaches back.
names.withColumn('twice', col('price').multiply(2));
// @ts-expect-error Behind a grouping, only an aggregate does.
totals.orderBy('price');
// @ts-expect-error Nothing reaches through an alias.
names.as('n').orderBy('price');
// @ts-expect-error Nor through a join.
names.join(shops, 'shop').orderBy('price');
// @ts-expect-error The struct is still there, and lacks the field.
nested.select('at').orderBy('at.z');
