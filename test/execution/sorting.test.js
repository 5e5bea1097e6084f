import test from 'ava';
import fc from 'fast-check';
import { checkProperty, compareValues, randomRows, SCHEMA, session, viewOf } from '../support/random-tables.js';

const NAMES = SCHEMA.split(', ').map(field => field.split(' ')[0]);
const key = fc.record({ column: fc.integer({ min: 1, max: 5 }), descending: fc.boolean(), nullsFirst: fc.boolean() });

function compareBy({ column, descending, nullsFirst }, first, second) {
  const [a, b] = [first[column], second[column]];
  if (a === null || b === null) return (Number(a === null) - Number(b === null)) * (nullsFirst ? -1 : 1);
  return compareValues(a, b) * (descending ? -1 : 1);
}

test('the radix sort agrees with a stable comparison sort, with and without a limit', t => {
  checkProperty(
    120,
    randomRows,
    fc.array(key, { minLength: 1, maxLength: 3 }),
    fc.option(fc.nat(60)),
    (rows, keys, limit) => {
      const order = keys.map(
        ({ column, descending, nullsFirst }) =>
          `${NAMES[column]} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`,
      );
      const sorted = viewOf(session(), 't', rows).sql(`SELECT id FROM t ORDER BY ${order} LIMIT ${limit ?? 'ALL'}`);
      const expected = rows.toSorted((a, b) => keys.reduce((found, each) => found || compareBy(each, a, b), 0));
      t.deepEqual(
        sorted.toColumns().id,
        expected.slice(0, limit ?? undefined).map(([id]) => id),
      );
    },
  );
});

test('many distinct strings sort by code point', t => {
  checkProperty(
    6,
    fc.array(fc.string({ unit: fc.constantFrom('a', 'b', '\0', 'é', '\ue000', '😀') }), {
      minLength: 2000,
      maxLength: 2500,
    }),
    texts => {
      const sorted = session().createDataFrame({ s: texts }).orderBy('s');
      t.deepEqual(sorted.toColumns().s, texts.toSorted(compareValues));
    },
  );
});

test('a first key of few values, sorted by counting, gives the same order', t => {
  const row = fc.tuple(
    fc.integer({ min: -5, max: 40 }),
    fc.constantFrom('b', 'a', 'é', '😀', '\uffff'),
    fc.option(fc.double()),
  );
  checkProperty(8, fc.array(row, { minLength: 1100, maxLength: 1300 }), fc.constantFrom(1, 2), (values, column) => {
    const rows = values.map((each, id) => [id, ...each]);
    const keys = [column, 3].map(at => ({ column: at, descending: at === 3, nullsFirst: at !== 3 }));
    const frame = session().createDataFrame(rows, 'id INT, c1 INT, c2 STRING, d DOUBLE');
    const expected = rows.toSorted((a, b) => compareBy(keys[0], a, b) || compareBy(keys[1], a, b));
    t.deepEqual(
      frame.orderBy(`c${column}`, frame.col('d').desc()).toColumns().id,
      expected.map(([id]) => id),
    );
  });
});

test('keys that are whole numbers, or already in order, give the same order', t => {
  const row = fc.tuple(fc.integer({ min: -3, max: 30 }), fc.integer({ min: -(2 ** 31), max: 2 ** 31 - 1 }), fc.nat(3));
  const later = fc.constantFrom([], [0], [2], [3, 2], [3, 0]);
  checkProperty(20, fc.array(row, { minLength: 1100, maxLength: 1200 }), later, (values, columns) => {
    const rows = values.map(([few, far, tied], id) => [id, few, far + 2 ** 40, tied]);
    const keys = [1, ...columns].map(column => ({ column, descending: column === 2 }));
    const frame = session().createDataFrame(rows, 'c0 INT, c1 BIGINT, c2 BIGINT, c3 INT');
    const order = keys.map(({ column, descending }) => frame.col(`c${column}`)[descending ? 'desc' : 'asc']());
    const expected = rows.toSorted((a, b) => keys.reduce((found, each) => found || compareBy(each, a, b), 0));
    t.deepEqual(
      frame.orderBy(...order).toColumns().c0,
      expected.map(([id]) => id),
    );
  });
});
