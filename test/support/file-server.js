import { once } from 'node:events';
import { createServer } from 'node:http';

/** A server of one file, whose behaviour a test may change. `before` may answer a request itself, and then gives true. */
export async function serve(t, body, behaviour = {}) {
  const state = { body, tag: '"1"', hasRanges: true, requests: [], sent: 0, cuts: 0, ...behaviour };
  const server = createServer((request, response) => {
    state.requests.push(request.headers);
    if (state.before?.(request, response)) return;
    const [, first, last] = (state.hasRanges && /^bytes=(\d+)-(\d*)$/.exec(request.headers.range)) || [];
    const part = state.body.subarray(Number(first ?? 0), last ? Number(last) + 1 : undefined);
    if (first && part.length === 0) return response.writeHead(416).end();
    const range = first &&
      !state.hidesRange && {
        'content-range': `bytes ${first}-${Number(first) + part.length - 1}/${state.body.length}`,
      };
    response.writeHead(first ? 206 : 200, {
      'content-length': part.length,
      ...(state.tag && { etag: state.tag }),
      ...range,
      ...state.headers,
    });
    if (request.method !== 'HEAD') state.sent += part.length;
    if (state.cuts-- > 0)
      response.write(part.subarray(0, part.length >> 1), () => setTimeout(() => response.destroy(), 20));
    else response.end(part);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return Object.assign(state, { url: name => `http://127.0.0.1:${server.address().port}/${name}` });
}
