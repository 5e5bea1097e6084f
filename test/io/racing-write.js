// Carries out each write that it is sent, and answers with the class of its error. With an argument, it first gives up root.
import { SparkSession } from 'flintframe';

const spark = SparkSession.builder().getOrCreate();
await spark.range(1).write.format('json').toBytes();
if (process.argv[2] && process.getuid?.() === 0) process.seteuid(65534);

process.on('message', async ({ id, path, options }) => {
  const write = spark.sql(`SELECT ${id}L AS id, ${id} AS k`).write.json(path, options);
  process.send(
    await write.then(
      () => 'ok',
      error => error.errorClass ?? error.stack,
    ),
  );
});
process.send('ready');
