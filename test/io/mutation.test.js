import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { SparkError } from 'flintframe';
import '../support/quiet.js';
import { bytesOf, flatQuery, fullQuery, spark } from './support.js';

const CSV = 'Title\nid,name,day,price\r\n1,"a ""b""\nc",2024-01-31,"1,234.5"\n2,é,15/02/2024 10:30,1e3\n';
const JSON_LINES =
  '{"id":1,"name":"a\\u00e9","day":"2024-01-31","price":[1.5,{"x":null}]}\n{"id":2e3,"m":{"1":true}}\n';
const SCHEMA = 'id INT, name STRING, day DATE, price DECIMAL(6,1)';
const MODES = [{}, { mode: 'PERMISSIVE' }, { mode: 'DROPMALFORMED' }];

const SEEDS = {
  csv: [
    [CSV, CSV.replaceAll(',', ';')],
    [{ header: true, inferSchema: true }, { header: true, schema: SCHEMA }, { inferSchema: true }],
  ],
  json: [
    [JSON_LINES, `[${JSON_LINES.trim().replace('\n', ',\n')}]`],
    [{}, { schema: `${SCHEMA}, m MAP<INT, BOOLEAN>` }, { allowComments: true }],
  ],
  parquet: [
    [
      await spark.sql(fullQuery()).write.toBytes({ compression: 'none' }),
      await spark.sql(fullQuery(40)).write.toBytes(),
      // These have no checksums, so that damage reaches the decoders.
      ...['format-1/types', 'parquet/bounds', 'parquet/legacy-int96'].map(name =>
        readFileSync(`test/fixtures/${name}.parquet`),
      ),
    ],
    [{}],
  ],
  excel: [[await spark.sql(flatQuery()).write.format('excel').toBytes()], [{}]],
  arrow: [[await spark.sql(fullQuery()).write.format('arrow').toBytes()], [{}]],
};

const byte = fc.oneof(fc.constantFrom(...bytesOf('",;\t\r\n\\{}[]:/*-.0e \0')), fc.nat(255));
const edit = fc.record({ place: fc.noBias(fc.nat()), removed: fc.nat(3), added: fc.array(byte, { maxLength: 3 }) });

/** A binary file keeps its length, since a shift would only ever break its first offset. */
function mutated(seed, edits) {
  const bytes = [...bytesOf(seed)];
  for (const { place, removed, added } of edits) {
    bytes.splice(place % bytes.length, typeof seed === 'string' ? removed : added.length, ...added);
  }
  return Uint8Array.from(bytes);
}

for (const [format, [seeds, optionSets]] of Object.entries(SEEDS)) {
  test(`a damaged ${format} file gives a frame or a SparkError`, async t => {
    const outcomes = new Set();
    const choices = [seeds, optionSets, MODES].map(list => fc.constantFrom(...list));
    const property = fc.asyncProperty(
      ...choices,
      fc.array(edit, { minLength: 1, maxLength: 4 }),
      async (seed, options, mode, edits) => {
        try {
          (
            await spark.read.format(format).load(mutated(seed, edits), { ...options, ...mode, onWarning() {} })
          ).collectText();
          outcomes.add('frame');
        } catch (error) {
          // A slip in a text reader would be reported as a file that cannot be read.
          if (!(error instanceof SparkError) || (typeof seed === 'string' && error.errorClass.endsWith('NO_HINT')))
            return t.fail(`${JSON.stringify(edits)}: ${error.stack}`);
          outcomes.add('error');
        }
      },
    );
    await fc.assert(property, { seed: 11, numRuns: Number(process.env.MUTATIONS ?? 600) });
    t.is(outcomes.size, 2);
  });
}
