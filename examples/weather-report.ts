import { type DataFrame, Window } from 'flintframe';
import { avg, broadcast, col, count, lag, max, rank, round, sum, udf, year } from 'flintframe/functions';

export const WEATHER = `location STRING, date DATE, precipitation DOUBLE,
  temp_max DOUBLE, temp_min DOUBLE, wind DOUBLE, weather STRING`;

export const AIRPORTS = `iata STRING, name STRING, city STRING, state STRING,
  country STRING, latitude DOUBLE, longitude DOUBLE`;

interface Day {
  location: string | null;
  date: Date | null;
  precipitation: number | null;
  temp_max: number | null;
  temp_min: number | null;
  wind: number | null;
}

interface Airport {
  iata: string | null;
  city: string | null;
  latitude: number | null;
}

const beaufort = udf((metresPerSecond: number) => Math.round((metresPerSecond / 0.836) ** (2 / 3)), 'int');

/** Two reports on daily weather. The frames may be local, or on a cluster. */
export function weatherReport(weather: DataFrame<Day>, airports: DataFrame<Airport>) {
  const byDate = Window.partitionBy('location').orderBy('date');
  const lastSevenDays = byDate.rowsBetween(-6, Window.currentRow);

  const stations = airports
    .filter(col('iata').isin('SEA', 'JFK'))
    .select(col('city').as('location'), 'iata', 'latitude');

  const days = weather
    .withColumn('year', year('date'))
    .withColumn('mean', col('temp_max').plus(col('temp_min')).divide(2))
    .withColumn('change', round(col('mean').minus(lag('mean', 1).over(byDate)), 2))
    .withColumn('week_mean', round(avg('mean').over(lastSevenDays), 3))
    .withColumn('force', beaufort('wind'))
    .join(broadcast(stations), 'location');

  const warmestWeeks = days
    .withColumn('place', rank().over(Window.partitionBy('location').orderBy(col('week_mean').desc())))
    .filter(col('place').leq(3))
    .select('location', 'iata', 'place', col('date').as('week_ending'), 'week_mean')
    .orderBy('location', 'place', 'week_ending');

  const years = days
    .groupBy('location', 'year')
    .agg(
      count('*').as('days'),
      round(sum('precipitation'), 1).as('rain_mm'),
      max('force').as('top_beaufort'),
      max('change').as('sharpest_warming'),
    )
    .orderBy('location', 'year');

  return { warmestWeeks, years };
}
