import test from 'ava';
import { servePlayground } from '../../scripts/playground.js';
import { launchChromium, pageFor } from './chromium.js';

const [browser, server] = await Promise.all([launchChromium(), servePlayground(0)]);
test.after.always(() => Promise.all([browser.close(), server.stop()]));

const settled = page => page.locator('#status', { hasText: / ms|Failed/ }).waitFor();
const cellsOf = page =>
  page.locator('#table tr').evaluateAll(rows => rows.map(row => [...row.cells].map(cell => cell.textContent)));

async function opened(t) {
  const page = await pageFor(t, browser);
  await page.goto(server.url);
  await settled(page);
  return page;
}

async function submit(page, query) {
  await page.getByLabel('Query').fill(query);
  await page.getByRole('button', { name: 'Run' }).click();
}

async function run(page, query) {
  await submit(page, query);
  await settled(page);
}

test.serial('the playground opens on a sample, with its table and plan', async t => {
  const page = await opened(t);
  t.deepEqual((await cellsOf(page)).slice(0, 2), [
    ['store', 'item', 'takings', 'place'],
    ['Leeds', 'jam', '27.0', '1'],
  ]);
  t.regex(await page.textContent('#plan'), /Window.*Aggregate/s);
});

test.serial('a dropped file is queried, and its text never becomes markup', async t => {
  const page = await opened(t);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['<i>tag</i>;n\n<b>a</b>;1\n<b>a</b>;2\n'], 'mine.csv'));
    return transfer;
  });
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await page.locator('#schema', { hasText: 'mine.csv, 2 rows' }).waitFor();
  await run(page, 'SELECT `<i>tag</i>`, sum(n) AS total FROM data GROUP BY 1');
  t.deepEqual(await cellsOf(page), [
    ['<i>tag</i>', 'total'],
    ['<b>a</b>', '3'],
  ]);
});

test.serial('a chosen file is read, and a fault in it or in the query is shown', async t => {
  const page = await opened(t);
  await page
    .getByLabel('CSV file')
    .setInputFiles({ name: 'bad.csv', mimeType: 'text/csv', buffer: Buffer.from('a,b\n1,2\n3,"4\n') });
  await page.locator('#error', { hasText: 'bad.csv' }).waitFor();
  await run(page, 'SELECT prise FROM data');
  t.regex(await page.textContent('#error'), /UNRESOLVED_COLUMN.*price/s);
  t.deepEqual(await cellsOf(page), []);
});

test.serial('a new query stops one that would never end', async t => {
  const page = await opened(t);
  await submit(page, 'SELECT count(*) FROM range(100000000000000) WHERE id % 7 = 1');
  await run(page, 'SELECT * FROM range(1000)');
  t.regex(await page.textContent('#status'), /^The first 200 rows/);
  t.is((await cellsOf(page)).length, 201);
});
