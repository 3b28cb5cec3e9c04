import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { WebSocketServer } from 'ws';
import { cleanUp } from './cleanup.js';
import { freePort } from './ports.js';

/**
 * An HTTP backend that names itself in `X-Backend`, answers with what it saw as JSON, and echoes WebSocket messages.
 * `handler(request, response, seen)` replaces the answer, and can be swapped later through `backend.handler`.
 */
export async function startBackend(name, { handler, host = '127.0.0.1', port, path } = {}) {
  if (!path) port ??= await freePort();
  const server = createServer({ keepAliveTimeout: 60_000, maxHeaderSize: 65_536 }, (request, response) => {
    const answer = (body) => {
      const { method, url, headers, socket } = request;
      const seen = { backend: name, method, url, headers, body: body.toString(), connection: socket.remotePort };
      backend.requests.push(seen);
      response.setHeader('X-Backend', name);
      if (backend.handler) return backend.handler(request, response, seen);
      return response.setHeader('Content-Type', 'application/json').end(JSON.stringify(seen));
    };
    buffer(request).then(answer, () => response.destroy());
  });
  const sockets = new WebSocketServer({ server });
  sockets.on('connection', (socket) => socket.on('message', (data) => socket.send(`${name}:${data}`)));
  const backend = {
    name,
    host,
    port,
    address: path ? `unix:${path}` : `${host.includes(':') ? `[${host}]` : host}:${port}`,
    server,
    handler,
    requests: [],
    start: () => once(server.listen(path ? { path } : { host, port }), 'listening'),
    async stop() {
      for (const socket of sockets.clients) socket.terminate();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
  await backend.start();
  cleanUp(() => backend.stop());
  return backend;
}
