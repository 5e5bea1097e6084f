import { fileURLToPath } from 'node:url';
import { AIRPORTS, WEATHER, weatherReport } from '../../build/examples/weather-report.js';

const dataFile = name => fileURLToPath(new URL(`../data/${name}`, import.meta.resolve('vega-datasets')));

/** The rows of the weather example's reports, with each file read by a local or a cluster session. */
export async function weatherRows(weatherSession, airportSession = weatherSession) {
  const weather = await weatherSession.read.csv(dataFile('weather.csv'), { header: true, schema: WEATHER });
  const airports = await airportSession.read.csv(dataFile('airports.csv'), { header: true, schema: AIRPORTS });
  const { warmestWeeks, years } = weatherReport(weather, airports);
  return [await warmestWeeks.collectAsync(), await years.collectAsync()];
}
