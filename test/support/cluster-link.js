import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { cleanUp } from './cleanup.js';
import { freePort } from './ports.js';

/** A TCP relay to a local port: the network between one client and the API server, with the ways in which it fails. */
export async function startLink(targetPort) {
  const sockets = new Set();
  let open = true;
  const server = createServer({ noDelay: true }, (near) => {
    link.connections++;
    if (!open) return void near.destroy();
    const far = connect({ port: targetPort, host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('error', () => to.destroy()).on('close', () => sockets.delete(from));
      from.pipe(to);
    }
  });
  const link = {
    port: await freePort(),
    /** How many connections have been opened through it. */
    connections: 0,
    /** The connections that are open now never carry another byte and never close. New ones work. */
    stall() {
      for (const socket of sockets)
        socket
          .unpipe()
          .removeAllListeners('error')
          .on('error', () => {})
          .resume();
    },
    /** Ends every connection and refuses new ones, until `restore`. */
    cut() {
      open = false;
      for (const socket of sockets) socket.destroy();
    },
    restore() {
      open = true;
    },
  };
  await once(server.listen(link.port, '127.0.0.1'), 'listening');
  cleanUp(() => {
    link.cut();
    server.close();
  });
  return link;
}
