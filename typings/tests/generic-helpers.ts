// Helpers that are generic in their row. This project emits declarations, so each of their types can be named.
import { type DataFrame, functions as F, Window } from 'flintframe';
import { col, lit } from 'flintframe/functions';
import { rowsAre, spark } from './support.js';

const parcels = spark.createDataFrame([{ id: 'a', kilos: 5, at: 1, note: null as string | null }]);
const owners = spark.createDataFrame([{ id: 'a', owner: 'Ada' }]);
type Parcel = { id: string; kilos: number; at: number; note: string | null };

export const heavy = <R extends { kilos: number }>(df: DataFrame<R>) => df.filter(col('kilos').gt(4));
rowsAre<Parcel>()(parcels.transform(heavy).collect());

export const weighed = <R extends { kilos: number; at: number }>(df: DataFrame<R>) =>
  heavy(df)
    .withColumn('grams', col('kilos').multiply(1000))
    .withColumn('rank', F.rank().over(Window.orderBy(col('grams').desc())))
    .filter(row => row.grams > row.kilos)
    .withColumnRenamed('at', 'time')
    .drop('kilos')
    .orderBy('rank', F.desc('time'), 'kilos');
type Weighed = { id: string; time: number; note: string | null; grams: number; rank: number };
rowsAre<Weighed>()(parcels.transform(weighed).collect());

export const picked = <R extends { kilos: number | null }>(df: DataFrame<R>) =>
  df.select('*', F.abs('kilos').as('size')).selectExpr('size', 'kilos > 1 AS big');
rowsAre<{ size: number; big: boolean }>()(picked(parcels).collect());

export const totals = <R extends { id: string; kilos: number }>(df: DataFrame<R>) =>
  df.groupBy('id').agg(F.sum('kilos').as('total')).filter(col('total').gt(1)).orderBy('id');
rowsAre<{ id: string; total: number | null }>()(parcels.transform(totals).collect());

export const owned = <R extends { id: string }>(df: DataFrame<R>) => df.join(owners, 'id', 'left').orderBy('owner');
rowsAre<{ id: string; kilos: number; owner: string | null }>()(
  parcels.select('id', 'kilos').transform(owned).collect(),
);

export const owning = <R extends { id: string }>(df: DataFrame<R>) => owners.join(df, 'id').orderBy('owner');
rowsAre<{ id: string; kilos: number; owner: string }>()(owning(parcels.select('id', 'kilos')).collect());

export const paired = <L extends { id: string }, R extends { id: string; owner: string }>(
  a: DataFrame<L>,
  b: DataFrame<R>,
) =>
  a
    .as('a')
    .join(b.as('b'), col('a.id').equalTo(col('b.id')), 'left')
    .select('a.*', 'b.owner');
rowsAre<{ id: string; at: number; owner: string | null }>()(paired(parcels.select('id', 'at'), owners).collect());

export const latest = <R extends { at: number }>(df: DataFrame<R>, key: keyof R & string) =>
  df
    .withColumn('n', F.row_number().over(Window.partitionBy(key).orderBy(F.desc('at'))))
    .filter(col('n').equalTo(1).and(col(key).isNotNull()))
    .drop('n')
    .dropDuplicates(key)
    .orderBy(key, col(key).desc());
rowsAre<Parcel>()(latest(parcels, 'id').collect());
rowsAre<Parcel>()(parcels.transform(latest, 'id').collect());

export const totalBy = <R extends { kilos: number }, Key extends keyof R & string>(df: DataFrame<R>, key: Key) =>
  df.groupBy(key).agg(F.sum('kilos').as('total')).orderBy(F.desc('total'));
rowsAre<{ note: string | null; total: number | null }>()(totalBy(parcels, 'note').collect());

export const copied = <R extends object, Key extends keyof R & string>(df: DataFrame<R>, key: Key) =>
  df.withColumn('copy', col(key)).withColumn('loud', F.upper(key)).select(key, 'copy', 'loud');
rowsAre<{ id: string; copy: string; loud: string }>()(copied(parcels, 'id').collect());

export const biggest = <R extends object, Key extends keyof R & string>(df: DataFrame<R>, key: Key) =>
  df.agg(F.max(key).as('most'), F.sum(col(key).plus(1)).as('sum'));
rowsAre<{ most: number | null; sum: number | null }>()(biggest(parcels, 'at').collect());

export const counted = <R extends object>(df: DataFrame<R>, key: keyof R & string) => df.groupBy(key).count();
rowsAre<number>()(counted(parcels, 'id').toColumns().count);

export const joinedOn = <L extends object, R extends object, Key extends keyof L & keyof R & string>(
  a: DataFrame<L>,
  b: DataFrame<R>,
  key: Key,
) => a.join(b, key).drop(key);
rowsAre<{ at: number; owner: string }>()(joinedOn(parcels.select('id', 'at'), owners, 'id').collect());

export const noted = <R extends { note: string | null }>(df: DataFrame<R>) =>
  df.filter(col('note').isNotNull()).filter(row => row.note.length > 0);
rowsAre<string>()(noted(parcels).toColumns().note);

export const cleaned = <R extends { note: string | null }>(df: DataFrame<R>): DataFrame<R> =>
  df.filter(col('note').isNotNull()).na.drop(['note']);

export const doubled = <R extends { kilos: number }>(df: DataFrame<R>) =>
  df.unionByName(df.withColumns({ kilos: lit(0) })).na.fill('');
rowsAre<string>()(doubled(parcels).toColumns().note);

export const summed = <R extends object, Key extends keyof R & string>(
  df: DataFrame<R>,
  key: Key,
  by: keyof R & string,
) =>
  df
    .withColumn(key, F.coalesce(key, lit(0)))
    .withColumns({ mean: F.avg(key).over(Window.partitionBy(by)), big: col(key).gt(1).and(col(by).isNotNull()) })
    .select(
      col(key),
      'mean',
      'big',
      F.when(col(key).isNull(), 0).otherwise(col(key)).as('x'),
      F.lag(key).over(Window.orderBy(by)).as('y'),
    )
    .groupBy(col('big'))
    .agg(F.sum(key), F.max('mean'));
rowsAre<{ big: boolean; 'sum(at)': number | null; 'max(mean)': number | null }>()(
  summed(parcels, 'at', 'id').collect(),
);

export const spread = <R extends { id: string }>(df: DataFrame<R>, keys: (keyof R & string)[], key: keyof R & string) =>
  df
    .filter(df.col(key).isNotNull())
    .orderBy(keys)
    .join(owners, [key], 'left')
    .groupBy(...keys)
    .pivot(key, ['a'])
    .count();

export const first = <R extends { kilos: number }>(df: DataFrame<R>): number => df.collect()[0].kilos;

export const all = <R extends { kilos: number }>(df: DataFrame<R>): R[] => df.collect();

export const onlyThese = <R extends object, Keys extends readonly (keyof R & string)[]>(
  df: DataFrame<R>,
  ...keys: Keys
) => df.select(...keys);
rowsAre<{ id: string; at: number }>()(onlyThese(parcels, 'id', 'at').collect());

export const ofFrame = <Frame extends DataFrame<{ kilos: number }>>(df: Frame) =>
  df.withColumn('x', col('kilos').plus(1));
rowsAre<{ id: string; kilos: number; x: number }>()(ofFrame(parcels.select('id', 'kilos')).collect());

export const reaching = <R extends { kilos: number; at: number }>(df: DataFrame<R>, key: keyof R & string) =>
  df.drop('at').orderBy(key, 'at').select(key, col('kilos').as('k'), col('k').plus(1).as('more'));

export function mistakes<R extends { id: string; kilos: number }>(df: DataFrame<R>, key: keyof R & string): void {
  // @ts-expect-error The constraint has no such column.
  df.filter(col('kilo').gt(4));
  // @ts-expect-error Nor after a step.
  df.withColumn('grams', lit(1)).withColumn('x', col('gram'));
  // @ts-expect-error The column was dropped.
  df.drop('kilos').select('kilos');
  // @ts-expect-error Nor beside a name that is not known yet.
  df.withColumn('n', F.rank().over(Window.partitionBy(key).orderBy('kilo')));
  // @ts-expect-error Nor in a list with one.
  df.orderBy(key, 'kilo');
  // @ts-expect-error Nor in a select list.
  df.select(key, 'kilo');
  // @ts-expect-error Nor in a condition with one.
  df.filter(col(key).isNull().or(col('kilo').gt(1)));
  // @ts-expect-error Nor in an aggregate.
  df.groupBy(key).agg(F.sum('kilo'));
  // @ts-expect-error Nor after one.
  df.groupBy('id').count().select('kilos');
  // @ts-expect-error Nor as a join's key.
  df.join(owners, 'owner');
  // @ts-expect-error Nor under an alias.
  df.as('a').select('a.kilo');
  // @ts-expect-error The function takes text.
  df.select(F.udf((text: string) => text)('kilos'));
}

// @ts-expect-error The frame lacks what the helper needs.
owners.transform(heavy);
// @ts-expect-error The frame has no such key.
parcels.transform(latest, 'di');
