import { SparkSession } from 'flintframe';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `rowsAre<Row>()(frame.collect())` compiles only when the rows have exactly that type. */
export declare function rowsAre<Expected>(): <Actual>(
  rows: Actual[] & NoInfer<Same<Actual, Expected> extends true ? unknown : never>,
) => void;

export const spark = SparkSession.builder().getOrCreate();

export const sales = spark.createDataFrame([{ shop: 'north', day: 1, price: 2.5, note: null as string | null }]);

export const shops = spark.createDataFrame([['north', 'Oslo']], 'shop STRING NOT NULL, city STRING NOT NULL');

export const nested = spark.createDataFrame([
  { id: 1, tags: ['a'], at: { x: 1, y: 'b' }, counts: new Map([['a', 1]]), on: new Date() },
]);

export type Sale = { shop: string; day: number; price: number; note: string | null };
