import { readFileSync } from 'node:fs';
import test from 'ava';
import { newSession } from '../support/session.js';

/** The public methods of Spark 4.0.1's classes, as `javap -public` lists them, without Scala's operator symbols. */
const SCALA = readFileSync(new URL('scala-methods.txt', import.meta.url), 'utf8')
  .trim()
  .split('\n');

const LEFT_OUT = {
  'It is for streams.': {
    Dataset: 'dropDuplicatesWithinWatermark writeStream',
    KeyValueGroupedDataset: 'flatMapGroupsWithState mapGroupsWithState transformWithState',
  },
  'It gives an RDD.': { Dataset: 'javaRDD rdd toJavaRDD' },
  'Spark deprecates it for the function of that name.': { Dataset: 'explode' },
  'It is about objects of the JVM.': {
    Column: 'equals hashCode',
    Dataset: 'encoder queryExecution storageLevel',
    KeyValueGroupedDataset: 'keyAs',
  },
  'Scala does not make it public.': {
    Column: `LogStringContext initializeForcefully initializeLogIfNecessary isTraceEnabled log logDebug logError
      logInfo logName logTrace logWarning node sortOrder withLogContext`,
    DataFrameNaFunctions: 'fillMap',
    DataFrameStatFunctions: 'df',
    Dataset: 'repartitionByExpression selectUntyped sortInternal',
    KeyValueGroupedDataset: 'aggUntyped',
    RelationalGroupedDataset: 'df selectNumericColumns toDF',
  },
};

test("every method of Spark's classes is there, but for a few with a reason", t => {
  const frame = newSession().range(1);
  const ours = {
    Column: frame.col('id'),
    DataFrameNaFunctions: frame.na,
    DataFrameStatFunctions: frame.stat,
    Dataset: frame,
    KeyValueGroupedDataset: frame.groupByKey(row => row.id),
    RelationalGroupedDataset: frame.groupBy(),
  };
  const isThere = ([owner, name]) => name in ours[owner];
  const leftOut = Object.values(LEFT_OUT)
    .flatMap(Object.entries)
    .flatMap(([owner, names]) => names.split(/\s+/).map(name => `${owner}.${name}`));
  t.deepEqual(SCALA.filter(method => !isThere(method.split('.'))).sort(), leftOut.sort());
});
