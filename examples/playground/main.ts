// A page that queries a CSV file in the browser. `npm run playground` serves it.
import { SparkSession } from 'flintframe';

const SHOWN_ROWS = 200;

const SAMPLE = `store,day,item,price,units
Leeds,2025-03-01,tea,3.5,2
Leeds,2025-03-02,jam,4.5,6
Leeds,2025-03-02,tea,3.5,1
York,2025-03-01,rye,9.5,1
York,2025-03-03,tea,3.0,4`;

const SAMPLE_QUERY = `SELECT store, item, sum(price * units) AS takings,
       rank() OVER (PARTITION BY store ORDER BY sum(price * units) DESC) AS place
FROM data
GROUP BY store, item
ORDER BY store, place`;

const element = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const query = element<HTMLTextAreaElement>('query');
const picker = element<HTMLInputElement>('file');
const spark = SparkSession.builder().getOrCreate();

let running = new AbortController();

/** Runs one task at a time: a new one stops the last. */
async function perform(task: (signal: AbortSignal) => Promise<void>): Promise<void> {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  for (const id of ['error', 'table', 'plan']) element(id).textContent = '';
  element('status').textContent = 'Running…';
  try {
    await task(signal);
  } catch (error) {
    if (signal.aborted) return;
    element('status').textContent = 'Failed';
    element('error').textContent = (error as Error).message;
  }
}

async function showResult(signal: AbortSignal): Promise<void> {
  const start = performance.now();
  const result = spark.sql(query.value);
  element('plan').textContent = result.explainString();
  // The awaited action keeps the page alive, and fills the cache that the table is then drawn from.
  const first = result.limit(SHOWN_ROWS + 1).cache();
  const count = await first.countAsync({ signal });
  element('table').innerHTML = first.toHTML(SHOWN_ROWS, 80);
  const rows = count > SHOWN_ROWS ? `The first ${SHOWN_ROWS} rows` : count === 1 ? '1 row' : `${count} rows`;
  element('status').textContent = `${rows} in ${Math.round(performance.now() - start)} ms`;
}

function open(file: File | undefined, firstQuery = 'SELECT * FROM data'): void {
  if (!file) return;
  perform(async signal => {
    const data = await spark.read.csv(file, { header: true, inferSchema: true, signal });
    data.createOrReplaceTempView('data');
    const columns = data.dtypes.map(column => column.join(' ')).join(', ');
    element('schema').textContent = `${file.name}, ${data.count()} rows: ${columns}`;
    query.value = firstQuery;
    await showResult(signal);
  });
}

element('form').addEventListener('submit', event => {
  event.preventDefault();
  perform(showResult);
});
query.addEventListener('keydown', event => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) perform(showResult);
});
picker.addEventListener('change', () => open(picker.files?.[0]));
document.addEventListener('dragover', event => event.preventDefault());
document.addEventListener('drop', event => {
  event.preventDefault();
  open(event.dataTransfer?.files[0]);
});

open(new File([SAMPLE], 'sample.csv'), SAMPLE_QUERY);
