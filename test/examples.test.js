import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import test from 'ava';

const cellsOf = (text, separator) => text.split('\n').map(line => line.split(separator).map(cell => cell.trim()));

const days = cellsOf(readFileSync('node_modules/vega-datasets/data/weather.csv', 'utf8'), ',');
const printed = cellsOf(execFileSync(process.execPath, ['build/examples/weather.js'], { encoding: 'utf8' }), '|');

for (const [city, airport] of [
  ['Seattle', 'SEA'],
  ['New York', 'JFK'],
]) {
  const own = days.filter(([location]) => location === city);

  test(`the weather example finds the warmest week in ${city}`, t => {
    const means = own.map(([, , , high, low]) => (Number(high) + Number(low)) / 2);
    const weeks = means.map((_, day) => (day < 6 ? 0 : means.slice(day - 6, day + 1).reduce((a, b) => a + b) / 7));
    const warmest = Math.max(...weeks);
    t.deepEqual(printed.find(row => row[1] === city).slice(2, 6), [
      airport,
      '1',
      own[weeks.indexOf(warmest)][1],
      `${Number(warmest.toFixed(3))}`,
    ]);
  });

  test(`the weather example adds up a year of rain in ${city}`, t => {
    const rain = own.filter(([, date]) => date.startsWith('2014')).reduce((sum, day) => sum + Number(day[2]), 0);
    t.deepEqual(printed.find(row => row[1] === city && row[2] === '2014').slice(3, 5), ['365', rain.toFixed(1)]);
  });
}
