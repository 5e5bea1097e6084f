// A page that queries files in the browser. `npm run playground` serves it.
import { SparkSession } from 'flintframe';
import { type Choice, chartOf, guess, KINDS, type Result } from './chart.js';
import { EXAMPLES, SAMPLE } from './sample.js';

const SHOWN_ROWS = 200;
const CHOICES = ['kind', 'x', 'y', 'color'] as const;

interface Control {
  readonly signal: AbortSignal;
  onProgress(progress: { rowsRead: number; bytesRead?: number; totalBytes?: number }): void;
}

const element = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const query = element<HTMLTextAreaElement>('query');
const picker = element<HTMLInputElement>('file');
const bar = element<HTMLProgressElement>('progress');
const stop = element<HTMLButtonElement>('stop');
const spark = SparkSession.builder().getOrCreate();

let running = new AbortController();
let result: Result | undefined;
let svg = '';

function onProgress({ rowsRead, bytesRead = 0, totalBytes }: Parameters<Control['onProgress']>[0]): void {
  if (totalBytes) bar.value = bytesRead / totalBytes;
  else bar.removeAttribute('value');
  element('status').textContent = `Running: ${rowsRead.toLocaleString()} rows read`;
}

/** Runs one task at a time: a new one stops the last. The task gives the status to show when it ends. */
async function perform(task: (control: Control) => Promise<string>): Promise<void> {
  running.abort();
  const own = new AbortController();
  running = own;
  element('error').textContent = '';
  element('status').textContent = 'Running…';
  [bar.hidden, stop.disabled] = [false, false];
  bar.removeAttribute('value');
  const status = await task({ signal: own.signal, onProgress }).catch((error: Error) => {
    if (own.signal.aborted) return 'Stopped';
    element('error').textContent = error.message;
    return 'Failed';
  });
  if (running !== own) return;
  element('status').textContent = status;
  [bar.hidden, stop.disabled] = [true, true];
}

/** A choice that makes no chart is no fault of the query's, so it is told in the chart's place. */
async function drawChart(control: Control): Promise<void> {
  const choice = Object.fromEntries(CHOICES.map(id => [id, element<HTMLSelectElement>(id).value])) as Choice;
  svg = '';
  element('chart').textContent = '';
  try {
    svg = await chartOf(result!, choice).toSVG(control);
    element('chart').innerHTML = svg;
  } catch (error) {
    if (control.signal.aborted) throw error;
    element('chart').textContent = (error as Error).message;
  }
}

async function runQuery(control: Control): Promise<string> {
  const start = performance.now();
  element('result').hidden = true;
  element('table').textContent = '';
  const frame = await spark.sqlAsync(query.value, [], control);
  if (frame.columns.length === 0) return `Done in ${Math.round(performance.now() - start)} ms`;
  element('plan').textContent = frame.explainString();
  // The awaited action keeps the page alive, and fills the cache that the table is then drawn from.
  const first = frame.limit(SHOWN_ROWS + 1).cache();
  const count = await first.countAsync(control);
  const millis = Math.round(performance.now() - start);
  result = count > SHOWN_ROWS ? frame : first;
  element('table').innerHTML = first.toHTML(SHOWN_ROWS, 80);
  const choice = guess(frame);
  for (const id of CHOICES) {
    const names = id === 'kind' ? KINDS : ['', ...frame.columns];
    element(id).replaceChildren(...names.map(name => new Option(name, name, false, name === choice[id])));
  }
  element('result').hidden = false;
  await drawChart(control);
  return `${count > SHOWN_ROWS ? `The first ${SHOWN_ROWS} rows` : count === 1 ? '1 row' : `${count} rows`} in ${millis} ms`;
}

function listViews(): void {
  const items = spark.catalog.listTables().map(({ name }) => {
    const columns = spark.table(`\`${name.replaceAll('`', '``')}\``).dtypes.map(column => column.join(' '));
    return Object.assign(document.createElement('li'), { textContent: `${name}: ${columns.join(', ')}` });
  });
  element('schema').replaceChildren(...items);
}

function open(files: readonly File[]): void {
  if (files.length === 0) return;
  perform(async control => {
    for (const file of files) {
      const name = file.name
        .replace(/(?<=.)\..*/, '')
        .replace(/\W+/g, '_')
        .replace(/^(?=\d)/, '_');
      const options = /\.(csv|tsv)(\.\w+)?$/i.test(file.name) ? { header: true, inferSchema: true } : {};
      (await spark.read.load(file, { ...options, ...control })).createOrReplaceTempView(name);
      query.value = `SELECT * FROM ${name}`;
      listViews();
    }
    return runQuery(control);
  });
}

async function download(format: string, control: Control): Promise<string> {
  if (format === 'svg' && !svg) return 'There is no chart to download';
  const options = { format, ...(format === 'csv' && { header: true }), ...control };
  const content = format === 'svg' ? svg : ((await result!.write.toBytes(options)) as Uint8Array<ArrayBuffer>);
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement('a'), { href, download: `result.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return `Downloaded result.${format}`;
}

const run = (): Promise<void> => perform(control => runQuery(control).finally(listViews));

for (const [name, text] of Object.entries(EXAMPLES)) {
  const button = Object.assign(document.createElement('button'), { type: 'button', textContent: name });
  button.addEventListener('click', () => {
    query.value = text;
    run();
  });
  element('examples').append(button);
}
element('form').addEventListener('submit', event => {
  event.preventDefault();
  run();
});
query.addEventListener('keydown', event => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) run();
});
stop.addEventListener('click', () => running.abort());
element('choices').addEventListener('change', () => perform(control => drawChart(control).then(() => 'Drawn')));
element('downloads').addEventListener('click', ({ target }) => {
  if (target instanceof HTMLButtonElement) perform(control => download(target.value, control));
});
picker.addEventListener('change', () => open([...(picker.files ?? [])]));
document.addEventListener('dragover', event => event.preventDefault());
document.addEventListener('drop', event => {
  event.preventDefault();
  open([...(event.dataTransfer?.files ?? [])]);
});

spark.sql(SAMPLE);
[query.value] = Object.values(EXAMPLES);
run();
