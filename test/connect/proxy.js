import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A TCP proxy on loopback, whose connections can be cut. With `cutEvery`, each is cut after so many bytes come back. */
export async function startProxy(t, port, { cutEvery = Number.POSITIVE_INFINITY } = {}) {
  const sockets = new Set();
  const proxy = { port, cuts: 0, isDown: false };
  proxy.cut = () => {
    proxy.cuts++;
    for (const socket of sockets) socket.destroy();
  };
  const server = createServer(client => {
    if (proxy.isDown) return client.destroy();
    const upstream = connect(proxy.port, '127.0.0.1');
    let bytes = 0;
    upstream.on('data', chunk => {
      bytes += chunk.length;
      if (bytes >= cutEvery && !upstream.destroyed) proxy.cut();
    });
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(from);
      from.on('error', () => {});
      from.on('close', () => sockets.delete(from) && to.destroy());
      from.pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => {
    proxy.cut();
    server.close();
  });
  return Object.assign(proxy, { url: `sc://127.0.0.1:${server.address().port}` });
}
