import { readFileSync } from 'node:fs';
import test from 'ava';
import { apiReport, REPORT } from '../../scripts/api-report.js';

test('api-report.txt shows the public API as it is', t => {
  t.is(apiReport(), readFileSync(REPORT, 'utf8'), 'If the change is meant, run: npm run api-report');
});
