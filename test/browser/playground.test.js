import { readFileSync } from 'node:fs';
import test from 'ava';
import { SparkSession } from 'flintframe';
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

test.serial('the playground opens on a sample, with its chart, table and plan, and its examples run', async t => {
  const page = await opened(t);
  t.deepEqual((await cellsOf(page))[0], ['day', 'store', 'takings']);
  t.is(await page.locator('#chart .mark-line path').count(), 3);
  t.regex(await page.textContent('#plan'), /Window.*Aggregate/s);
  for (const name of ['Best sellers', 'Pipes', 'A script']) {
    await page.getByRole('button', { name }).click();
    await settled(page);
    t.is(await page.textContent('#error'), '', name);
    t.true((await page.locator('#chart .mark-rect path').count()) > 1, name);
  }
});

test.serial('files of several formats are joined, and the result and its chart are downloaded', async t => {
  const page = await opened(t);
  const spark = SparkSession.builder().getOrCreate();
  const parquet = await spark.createDataFrame([{ id: 1, town: 'Ely' }]).write.toBytes({ format: 'parquet' });
  await page.getByLabel('Files').setInputFiles([
    { name: 'towns.parquet', mimeType: 'application/octet-stream', buffer: Buffer.from(parquet) },
    { name: 'counts.json', mimeType: 'application/json', buffer: Buffer.from('{"id":1,"n":7}') },
  ]);
  await page.locator('#schema', { hasText: 'counts: id' }).waitFor();
  await run(page, 'SELECT town, n FROM towns JOIN counts USING (id)');
  const downloaded = async name => {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name, exact: true }).click(),
    ]);
    return readFileSync(await download.path(), 'utf8');
  };
  t.is(await downloaded('CSV'), 'town,n\nEly,7\n');
  t.regex(await downloaded('Chart'), /^<svg.*>Ely</);
});

test.serial('a long query shows its progress, and Stop ends it', async t => {
  const page = await opened(t);
  await submit(page, 'SELECT count(*) FROM range(100000000000000) WHERE id % 7 = 1');
  await page.locator('#status', { hasText: 'rows read' }).waitFor();
  t.true(await page.isVisible('#progress'));
  await page.getByRole('button', { name: 'Stop' }).click();
  await page.locator('#status', { hasText: 'Stopped' }).waitFor();
  t.false(await page.isVisible('#progress'));
});

test.serial('a dropped file is queried, and its text never becomes markup', async t => {
  const page = await opened(t);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['<i>tag</i>;n\n<b>a</b>;1\n<b>a</b>;2\n'], 'mine.csv'));
    return transfer;
  });
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await page.locator('#schema', { hasText: 'mine: <i>tag</i>' }).waitFor();
  await run(page, 'SELECT `<i>tag</i>`, sum(n) AS total FROM mine GROUP BY 1');
  t.deepEqual(await cellsOf(page), [
    ['<i>tag</i>', 'total'],
    ['<b>a</b>', '3'],
  ]);
});

test.serial('a chosen file is read, and a fault in it or in the query is shown', async t => {
  const page = await opened(t);
  await page
    .getByLabel('Files')
    .setInputFiles({ name: 'bad.csv', mimeType: 'text/csv', buffer: Buffer.from('a,b\n1,2\n3,"4\n') });
  await page.locator('#error', { hasText: 'bad.csv' }).waitFor();
  await run(page, 'SELECT prise FROM sales');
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
