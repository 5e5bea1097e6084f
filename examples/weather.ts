// Four years of NOAA's daily records for Seattle and New York, with the FAA's airports, as vega-datasets carries them.
import { fileURLToPath } from 'node:url';
import { SparkSession } from 'flintframe';
import { avg, col, trunc } from 'flintframe/functions';
import { AIRPORTS, WEATHER, weatherReport } from './weather-report.js';

const dataFile = (name: string): string =>
  fileURLToPath(new URL(`../data/${name}`, import.meta.resolve('vega-datasets')));

const spark = SparkSession.builder().config('spark.sql.session.timeZone', 'UTC').getOrCreate();
const weather = await spark.read.csv(dataFile('weather.csv'), { header: true, schema: WEATHER });
const airports = await spark.read.csv(dataFile('airports.csv'), { header: true, schema: AIRPORTS });

const { warmestWeeks, years } = weatherReport(weather, airports);

console.log('The warmest weeks in each city');
warmestWeeks.show();
console.log('Each year');
years.show();

const chart = new URL('../../docs/weather.svg', import.meta.url);
await weather
  .groupBy(col('location').as('city'), trunc('date', 'month').as('month'))
  .agg(avg('temp_max').as('mean daily high (°C)'))
  .plot.line({ x: 'month', y: 'mean daily high (°C)', color: 'city', height: 180 })
  .save(chart);
console.log(`A chart of the temperatures is in ${fileURLToPath(chart)}`);
