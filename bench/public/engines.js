// What the public suites need of each engine. `digest` is a result's row count and the sum of each numeric column.

async function flintframe({ conf = {}, lazy }) {
  const { SparkSession } = await import('../../dist/node/index.js');
  const spark = SparkSession.builder().config('spark.sql.session.timeZone', 'UTC').getOrCreate();
  for (const [key, value] of Object.entries(conf)) spark.conf.set(key, value);
  const open = path => spark.read.parquet(path, lazy ? { lazy } : {});
  return {
    open: async (name, path) => (await open(path)).createOrReplaceTempView(name),
    load: async (name, path) => (await open(path)).localCheckpoint().createOrReplaceTempView(name),
    run: sql => spark.sql(sql).localCheckpoint(),
    digest(result) {
      const { fields } = result.schema;
      const isNumeric = ({ dataType }) =>
        /^(tinyint|smallint|int|bigint|float|double|decimal.*)$/.test(dataType.catalogString);
      const sums = fields.flatMap((field, place) => (isNumeric(field) ? [`sum(double(c${place}))`] : []));
      const frame = result.toDF(...fields.map((_, place) => `c${place}`));
      return Object.values(frame.selectExpr('count(*)', ...sums).first());
    },
  };
}

const inDuckDialect = sql => sql.replaceAll('`', '"').replace(/\b(returns|at)\b(?=[^_'"]|$)(?<!["_']\w+)/gi, '"$1"');

async function duckdb() {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run("SET default_null_order = 'nulls_first_on_asc_last_on_desc'");
  const rowsOf = async sql => (await connection.runAndReadAll(sql)).getRowsJS();
  return {
    open: (name, path) => connection.run(`CREATE VIEW ${name} AS FROM '${path}'`),
    load: (name, path) => connection.run(`CREATE TABLE ${name} AS FROM '${path}'`),
    // The result stays inside DuckDB, as a table.
    run: sql => connection.run(`CREATE OR REPLACE TEMP TABLE result AS ${inDuckDialect(sql)}`),
    async digest() {
      const columns = await rowsOf('DESCRIBE result');
      const sums = columns.flatMap(([name, type]) =>
        /INT(EGER)?$|^(FLOAT|DOUBLE|DECIMAL)/.test(type) ? [`sum("${name.replaceAll('"', '""')}"::DOUBLE)`] : [],
      );
      return (await rowsOf(`SELECT ${['count(*)::DOUBLE', ...sums]} FROM result`))[0];
    },
  };
}

export const ENGINES = { flintframe, duckdb };
