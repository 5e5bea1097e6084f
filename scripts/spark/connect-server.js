/** Runs a real Spark Connect server on 127.0.0.1 until it is interrupted. The port is 15002, or the first argument. */
import { startConnectServer } from './servers.js';
import { SPARK_VERSION } from './setup.js';

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit());

const server = await startConnectServer({ port: Number(process.argv[2] ?? 15002) });
console.log(`Spark ${SPARK_VERSION} is ready at ${server.url}. Press Ctrl+C to stop it.`);
await server.exited;
process.exitCode = 1;
