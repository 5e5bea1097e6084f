import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { functions as F, Window } from 'flintframe';
import { rejectsWith } from '../connect/failure.js';
import { failsWith, newSession } from '../support/session.js';

const spark = newSession();
const { col, lit } = F;
const upTo = count => Array.from({ length: count }, (_, i) => i);

/** An async function whose calls settle out of order, with a record of them. */
function watched(code) {
  const seen = { calls: [], running: 0, most: 0 };
  seen.code = async (...args) => {
    seen.calls.push(args[0]);
    seen.most = Math.max(seen.most, ++seen.running);
    for (let turns = (seen.calls.length * 7) % 4; turns >= 0; turns--) await new Promise(setImmediate);
    seen.running--;
    return code(...args);
  };
  return seen;
}

const valuesOf = async frame => (await frame.collectAsync()).map(row => Object.values(row).at(-1));

test('rows keep their order, each is called for once, and the limit holds over all uses', async t => {
  const seen = watched(id => id * 2);
  const twice = F.udf(seen.code, 'bigint', { concurrency: 5 });
  const frame = spark.range(3000).withColumn('a', twice('id')).withColumn('b', twice('a'));
  t.deepEqual(
    await frame.collectAsync(),
    upTo(3000).map(id => ({ id, a: id * 2, b: id * 4 })),
  );
  t.deepEqual([seen.calls.length, seen.most], [6000, 5]);
});

const source = spark.sql('SELECT id, nullif(id % 4, 3) k, sequence(0, id % 3) list FROM range(12)');
const other = spark.range(6).toDF('n');

const QUERIES = {
  'a branch': f =>
    source.select(
      F.when(col('k').equalTo(1), f('id'))
        .when(f('k').gt(2), -1)
        .otherwise(f(col('id').plus(100))),
    ),
  'coalesce and or': f =>
    source.select(
      F.coalesce('k', f('id')),
      col('k')
        .equalTo(0)
        .or(f(col('id').plus(100)).gt(210)),
    ),
  'a filter': f => source.filter(col('k').gt(0).and(f('id').gt(4)).and(col('id').notEqual(9))),
  'a lambda': f => source.select(F.transform('list', x => f(x.plus(col('id').multiply(10))))),
  'a later filter': f => source.withColumn('x', f('id')).filter('id < 3'),
  'a column that is read twice': f => source.withColumn('x', f('id')).filter('x > 4').select('x', col('x').plus(1)),
  'a column that is not read': f => source.withColumn('x', f('id')).select('k'),
  'a grouping': f =>
    source
      .groupBy(f('k').as('g'))
      .agg(F.sum(f(col('id').plus(100))))
      .orderBy('g'),
  'a sort': f => source.orderBy(f('k').desc(), 'id'),
  'a window': f => source.select('id', F.sum(f('id')).over(Window.partitionBy('k').orderBy('id'))).orderBy('id'),
  'a generator': f => source.select(F.explode(F.array(f('id'), 'k'))),
  "a join's key": f => source.join(other, f('k').equalTo(col('n')), 'left').orderBy('id'),
  "a join's pairs": f =>
    source
      .join(
        other,
        col('k')
          .equalTo(col('n'))
          .and(f(col('id').plus(col('n'))).gt(9)),
      )
      .orderBy('id'),
  'beside a subquery': f => source.select(f(col('id').plus(other.agg(F.max('n')).scalar()))),
  'a cached frame': f => [source.select(f('id')).cache()].map(cached => cached.union(cached))[0],
};

for (const [name, query] of Object.entries(QUERIES)) {
  test(`in ${name}, an async function gives the rows of a synchronous one, and is called for the same values`, async t => {
    const [seen, calls] = [watched(n => n * 2), new Set()];
    const expected = query(F.udf(n => calls.add(n) && n * 2, 'bigint', { name: 'f' })).collect();
    t.deepEqual(await query(F.udf(seen.code, 'bigint', { name: 'f' })).collectAsync(), expected);
    t.deepEqual([...new Set(seen.calls)].sort(), [...calls].sort());
  });
}

test('no call is repeated, nor made for a row that a limit or a FILTER leaves out', async t => {
  const session = newSession();
  const [seen, plain] = [watched(n => n), []];
  const f = session.udf.register('f', seen.code, 'bigint');
  const callsOf = async frame => (await frame.collectAsync()) && seen.calls.splice(0);
  t.deepEqual(await callsOf(session.range(1e6).select(f('id')).offset(1).limit(2)), [1, 2]);
  t.deepEqual(await callsOf(session.sql('SELECT sum(f(id)) FILTER (WHERE id > 2) FROM range(5)')), [3, 4]);
  t.deepEqual(await callsOf(session.range(3).filter(f('id').between(1, 2))), [0, 1, 2]);
  t.deepEqual(
    await callsOf(session.range(3).select(f('id').as('x')).filter('x > 0').select('x', col('x').plus(1))),
    [0, 1, 2],
  );
  const noted = F.udf(n => plain.push(n) && n, 'bigint');
  t.deepEqual(await callsOf(session.range(2).select(f(noted('id')))), [0, 1]);
  t.deepEqual(plain, [0, 1]);
});

test('a batch function gets full arrays without the nulls, and must answer each row', async t => {
  const seen = watched((ids, ks) => ids.map((id, i) => `${id}:${ks[i]}`));
  const label = F.udf(seen.code, 'string', { batchSize: 4, concurrency: 2 });
  t.deepEqual(
    await valuesOf(source.select(label('id', 'k'))),
    upTo(12).map(id => (id % 4 === 3 ? null : `${id}:${id % 4}`)),
  );
  t.deepEqual(seen.calls, [[0, 1, 2, 4], [5, 6, 8, 9], [10]]);
  const short = F.udf(ids => ids.slice(1), 'bigint', { batchSize: 5 });
  await rejectsWith(t, 'INVALID_RETURN_VALUE.LENGTH', source.select(short('id')).collectAsync(), /got 5 rows/);
});

test('a batch function that is called for few rows does not wait for ever', async t => {
  const same = F.udf(async ids => ids, 'bigint', { batchSize: 100 });
  const frame = spark.range(20_000).select(F.when(col('id').mod(5000).equalTo(0), same('id')).as('x'));
  t.deepEqual(await valuesOf(frame.na.drop()), [0, 5000, 10_000, 15_000]);
});

const FORMS = {
  udf: (frame, code, options) => frame.select(F.udf(code, 'bigint', options)('id')),
  map: (frame, code, options) => frame.map(async ({ id }) => ({ id: await code(id) }), 'id BIGINT', options),
  flatMap: (frame, code, options) =>
    frame.flatMap(
      async function* ({ id }) {
        yield await code(id);
      },
      'bigint',
      options,
    ),
  filter: (frame, code, options) => frame.filter(async ({ id }) => (await code(id)) === id, options),
  mapPartitions: (frame, code) =>
    frame.mapPartitions(async function* (rows) {
      for await (const { id } of rows) yield await code(id);
    }, 'bigint'),
};

for (const [name, form] of Object.entries(FORMS)) {
  test(`an async ${name} keeps its order, also above another, and can be written`, async t => {
    const seen = watched(id => id);
    t.deepEqual(await valuesOf(form(spark.range(50), seen.code, { concurrency: 3 })), upTo(50));
    t.deepEqual([seen.calls, seen.most], [upTo(50), name === 'mapPartitions' ? 1 : 3]);
    const bytes = await form(FORMS.map(spark.range(3), seen.code), seen.code)
      .write.format('csv')
      .toBytes();
    t.is(new TextDecoder().decode(bytes), '0\n1\n2\n');
  });

  test(`an async ${name} is not called by a synchronous action, which names its twin`, t => {
    const seen = watched(id => id);
    failsWith(t, 'ACTION_MUST_BE_AWAITED', () => form(spark.range(3), seen.code).collect(), /collectAsync/);
    t.deepEqual(seen.calls, []);
  });

  test(`a slow reader, a rejection or an abort stops the calls of an async ${name}`, async t => {
    const [cause, controller] = [new Error('down'), new AbortController()];
    const endings = [
      [
        id => id,
        async frame => {
          for await (const _ of frame) return await sleep(5);
        },
      ],
      [
        id => (id === 20 ? Promise.reject(cause) : id),
        async frame => t.is((await rejectsWith(t, 'FAILED_EXECUTE_UDF', frame.collectAsync())).cause, cause),
      ],
      [
        id => (id === 20 && controller.abort(cause)) || id,
        frame => t.throwsAsync(frame.collectAsync({ signal: controller.signal }), { name: 'AbortError' }),
      ],
    ];
    for (const [code, end] of endings) {
      const seen = watched(code);
      await end(form(spark.range(1e6), seen.code, { concurrency: 4 }));
      const calls = seen.calls.length;
      await sleep(10);
      t.true(calls < 40 && seen.calls.length === calls, `${calls} calls, and then ${seen.calls.length}`);
    }
  });
}

test('an async filter is asked, and not taken for true', async t => {
  t.is(
    await spark
      .range(3)
      .filter(async row => row.id > 99)
      .countAsync(),
    0,
  );
  await rejectsWith(
    t,
    'INVALID_RETURN_VALUE.COLUMN',
    spark
      .range(3)
      .filter(async () => lit(false))
      .countAsync(),
  );
  const undeclared = row => Promise.resolve(row.id > 1);
  failsWith(t, 'INVALID_RETURN_VALUE.PROMISE', () => spark.range(3).filter(undeclared).count(), /async/);
  t.is(await spark.range(3).filter(undeclared, { concurrency: 2 }).countAsync(), 1);
});

test('the functions of a group may be async', async t => {
  const groups = spark.range(5).groupByKey(async ({ id }) => id % 2, 'int');
  const sizes = groups.mapGroups(async (key, rows) => ({ key, n: rows.length }), 'key INT, n INT');
  t.deepEqual(await valuesOf(sizes.orderBy('key')), [3, 2]);
  t.deepEqual(await valuesOf(groups.flatMapGroups(async key => [key, key], 'int').orderBy('value')), [0, 0, 1, 1]);
});

test('foreach waits for each promise', async t => {
  for (const [wrap, options, most] of [
    [code => code, undefined, 1],
    [code => row => code(row), undefined, 1],
    [code => code, { concurrency: 3 }, 3],
  ]) {
    const seen = watched(() => {});
    await spark.range(9).foreach(wrap(seen.code), options);
    t.deepEqual([seen.calls.map(row => row.id), seen.most, seen.running], [upTo(9), most, 0]);
  }
  const ids = [];
  await FORMS.map(spark.range(3), id => id).foreachPartition(async rows => {
    for await (const { id } of rows) ids.push(id);
  });
  t.deepEqual(ids, [0, 1, 2]);
});

test('an async function of a partition may read its rows at once, and is closed by a limit', async t => {
  t.deepEqual(await valuesOf(spark.range(4).mapPartitions(async rows => [[...rows].length], 'int')), [4]);
  let closed;
  const isClosed = new Promise(resolve => {
    closed = resolve;
  });
  const endless = async function* () {
    try {
      for (;;) yield 1;
    } finally {
      closed();
    }
  };
  t.deepEqual(await valuesOf(spark.range(1).mapPartitions(endless, 'int').limit(2)), [1, 1]);
  await isClosed;
});

test('an async function needs its type, and sound options', t => {
  const code = async id => id;
  failsWith(t, 'CANNOT_INFER_ASYNC_TYPE', () => F.udf(code));
  failsWith(t, 'CANNOT_INFER_ASYNC_TYPE', () => spark.range(1).map(code));
  failsWith(t, 'ACTION_MUST_BE_AWAITED', () => FORMS.udf(spark.range(1), code).map(row => row), /Pass the schema/);
  failsWith(t, 'INVALID_PARAMETER_VALUE.OPTION', () => F.udf(code, 'int', { concurrency: 0 }));
  failsWith(t, 'INVALID_PARAMETER_VALUE.OPTION', () => F.udf(code, 'int', { batchSize: 1.5 }));
});

test('createDataFrameAsync takes a cursor, and closes it when a row does not fit', async t => {
  let isClosed = false;
  async function* cursor(count, odd) {
    try {
      for (let id = 0; id < count; id++) yield { id: id === odd ? 'x' : `${id}`, on: id % 2 };
    } finally {
      isClosed = true;
    }
  }
  const frame = await spark.createDataFrameAsync(cursor(40_000), 'id BIGINT, on BOOLEAN');
  t.deepEqual(frame.filter(col('on')).agg(F.sum('id').as('total')).collect(), [{ total: 400_000_000 }]);
  t.deepEqual((await spark.createDataFrameAsync(cursor(1))).collect(), [{ id: '0', on: 0 }]);
  t.is((await spark.createDataFrameAsync(cursor(0), 'id INT')).count(), 0);
  failsWith(t, 'NOT_LIST_OR_TUPLE', () => spark.createDataFrame(cursor(1)), /createDataFrameAsync/);
  isClosed = false;
  await rejectsWith(
    t,
    'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME',
    spark.createDataFrameAsync(cursor(1e9, 20_000), 'id INT'),
    /index 20000/,
  );
  t.true(isClosed);
  await t.throwsAsync(spark.createDataFrameAsync(cursor(1), undefined, { signal: AbortSignal.abort() }), {
    name: 'AbortError',
  });
});
