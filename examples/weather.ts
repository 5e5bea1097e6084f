// Four years of NOAA's daily records for Seattle and New York, with the FAA's airports, as vega-datasets carries them.
import { fileURLToPath } from 'node:url';
import { SparkSession } from 'flintframe';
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
