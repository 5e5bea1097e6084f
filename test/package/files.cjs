// Each format loads its own dependencies, so each is written and read back.
const { deepStrictEqual } = require('node:assert');
const { SparkSession } = require('flintframe');

async function main() {
  const spark = SparkSession.builder().getOrCreate();
  const frame = spark.createDataFrame([{ shop: 'north' }]);
  for (const [format, compression] of [
    ['csv', 'gzip'],
    ['json', 'none'],
    ['parquet', 'snappy'],
    ['parquet', 'zstd'],
    ['arrow', 'none'],
  ]) {
    const bytes = await frame.write.format(format).toBytes({ header: true, compression });
    deepStrictEqual((await spark.read[format](bytes, { header: true })).collect(), frame.collect());
  }
  // Two copies of a class would not accept each other's objects.
  deepStrictEqual((await import('flintframe')).SparkSession === SparkSession, true);
}

main();
