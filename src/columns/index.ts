export { tableOfRows, VectorBuilder, vectorOf } from './builder.js';
export { concatTables } from './concat.js';
export { packed } from './pack.js';
export { sliceRows, takeRows } from './take.js';
export { readerOf, rowReaderOf, valuesOf } from './vector.js';
