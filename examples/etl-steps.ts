// The steps of an ETL job. Each asks only for the columns that it reads, and keeps whatever others its caller has.
import { type DataFrame, Window } from 'flintframe';
import { col, desc, round, row_number, to_date, udf } from 'flintframe/functions';

/** The latest record for each value of a key. */
export const latest = <R extends { updated: Date }>(df: DataFrame<R>, key: keyof R & string) =>
  df
    .withColumn('place', row_number().over(Window.partitionBy(key).orderBy(desc('updated'))))
    .filter(col('place').equalTo(1))
    .drop('place');

/** Adds each customer's country, which a service knows. It is asked once for each customer. */
export function withCountry<R extends { customer: string }>(df: DataFrame<R>, service: URL) {
  const countryOf = udf(
    async (customer: string) => {
      const response = await fetch(new URL(`customers/${encodeURIComponent(customer)}`, service));
      if (response.status === 404) return null;
      if (!response.ok) throw new Error(`The service answered ${response.status} for ${customer}.`);
      return ((await response.json()) as { country: string }).country;
    },
    'string',
    { concurrency: 4 },
  );
  return df.join(df.select('customer').distinct().withColumn('country', countryOf('customer')), 'customer');
}

/** Adds the amount in euros, at the last rate that was published before the record's time. */
export const inEuros = <
  R extends { amount: unknown; currency: string; updated: Date },
  Rate extends { currency: string; updated: Date; rate: unknown },
>(
  df: DataFrame<R>,
  rates: DataFrame<Rate>,
) =>
  df
    .joinAsOf(rates.select('currency', 'updated', 'rate'), { on: 'updated', by: 'currency', tolerance: '7 days' })
    .withColumn('euros', round(col('amount').multiply(col('rate')), 2))
    .drop('rate');

/** Writes a folder for each day, and leaves the days that have no new records as they are. */
export const writeByDay = <R extends { updated: Date }>(df: DataFrame<R>, folder: string): Promise<void> =>
  df
    .withColumn('day', to_date('updated'))
    .write.parquet(folder, { mode: 'overwrite', partitionBy: 'day', partitionOverwriteMode: 'dynamic' });
