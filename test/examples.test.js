import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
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

test('the ETL example keeps the latest orders, with their countries and the rates of their times', t => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-etl-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const output = execFileSync(process.execPath, ['build/examples/etl.js', join(folder, 'orders')], {
    encoding: 'utf8',
  });
  t.deepEqual(
    cellsOf(output, '|')
      .filter(row => row.length > 1)
      .map(row => row.slice(1, -1).join()),
    [
      'id,country,euros,updated,day',
      '1,US,110.40,2024-03-02 10:00:00,2024-03-02',
      '2,GB,94.19,2024-03-01 12:00:00,2024-03-01',
      '4,US,9.30,2024-03-02 18:00:00,2024-03-02',
      '9007199254740993,NULL,NULL,2024-03-02 19:00:00,2024-03-02',
    ],
  );
  t.deepEqual(
    readdirSync(join(folder, 'orders')).filter(name => name.startsWith('day=')),
    ['day=2024-03-01', 'day=2024-03-02'],
  );
});

test('the example test of a MERGE script passes', t => {
  const args = ['--test-reporter=tap', 'build/examples/customer-history.test.js'];
  t.regex(execFileSync(process.execPath, args, { encoding: 'utf8' }), /# pass 2\n# fail 0/);
});
