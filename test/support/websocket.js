import { once } from 'node:events';
import { WebSocket } from 'ws';
import { cleanUp } from './cleanup.js';

/** Opens a WebSocket through the port. `echo(text)` gives the backend's answer. */
export async function openWebSocket(port, { host, path = '/' } = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, { headers: host ? { host } : {} });
  cleanUp(() => socket.terminate());
  await once(socket, 'open');
  const closed = once(socket, 'close').then(
    () => 'closed',
    () => 'closed',
  );
  const echo = (text) => {
    socket.send(text);
    return Promise.race([once(socket, 'message').then(([data]) => String(data)), closed]);
  };
  return { echo, close: () => socket.terminate() };
}
