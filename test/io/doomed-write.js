// Overwrites or appends to what it has read, and is killed on the way: while rows are made, or before the nth rename.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { SparkSession } from 'flintframe';
import { col, udf } from 'flintframe/functions';

const { path, options, renames } = JSON.parse(process.argv[2]);
const die = () => process.kill(process.pid, 'SIGKILL');

const { renameSync } = fs;
let left = renames;
fs.renameSync = (...paths) => (--left === 0 ? die() : renameSync(...paths));
syncBuiltinESMExports();

const spark = SparkSession.builder().getOrCreate();
const checked = udf(id => (id === 140_000 ? die() : id), 'bigint');
const old = await spark.read.load(path);
const added = spark.range(renames ? 4 : 150_000).select(checked(col('id')).as('id'), col('id').mod(2).as('k'));
await old.unionByName(added).write.save(path, options);
