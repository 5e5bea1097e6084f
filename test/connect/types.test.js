import test from 'ava';
import { COMPILERS, checkSource } from '../support/compile.js';
import { codeBlocks } from './page.js';

const CHECKS = `
const typed = await cluster.read.csv('/a', { schema: 'shop STRING, day INT' });
export const days: { shop: string | null; day: number | null }[] = await typed.collectAsync();
export const fetched: { n: number }[] = (await cluster.toLocal(cluster.createDataFrame([{ n: 1 }]))).collect();
// @ts-expect-error A cluster's frame knows its columns, as a local one does.
typed.select('shoop');
// @ts-expect-error The frame must be awaited.
cluster.sql('SELECT 1').select('*');
`;

for (const compiler of COMPILERS) {
  test(`the code in docs/clusters.md compiles, and frames keep their types, with ${compiler}`, async t => {
    t.deepEqual((await checkSource(compiler, codeBlocks().join('\n') + CHECKS)).errors, []);
  });
}
