import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import net from 'node:net';
import { createInterface } from 'node:readline';
import tls from 'node:tls';
import { cleanUp } from '../support/cleanup.js';
import { backendServer, balancer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';

export const RELEASES = ['current', 'older'];

/** A Balancer, and a BackendServer for each peer. A peer may be given as `[peer, spec]`. */
export function stream(name, spec, ...peers) {
  const servers = peers.map((entry) => {
    const [peer, extra] = [entry].flat();
    return backendServer(`${name}-${peer.name}`, name, { address: peer.address, ...extra });
  });
  return [balancer(name, spec), ...servers];
}

/** Reads a PROXY protocol version 1 header, and leaves what follows it unread. */
async function readHeader(socket) {
  let header = '';
  while (!header.endsWith('\n') && !socket.readableEnded) {
    const byte = socket.read(1);
    if (byte) header += byte;
    else await once(socket, 'readable');
  }
  return header.trim();
}

/**
 * A server that answers each line with its name and the line, and "bye" once the client has sent all.
 * `secure` are TLS options. With `proxyProtocol` it keeps each connection's first line in `headers`.
 */
export async function startPeer(name, { secure, proxyProtocol } = {}) {
  const port = await freePort();
  const sockets = new Set();
  const talk = (socket) => {
    socket.on('error', () => {});
    peer.clientNames.push(socket.getPeerCertificate?.().subject?.CN);
    createInterface({ input: socket })
      .on('error', () => {})
      .on('line', (line) => socket.write(`${name} ${line === 'health' ? peer.health : line}\n`))
      .on('close', () => socket.end('bye\n'));
  };
  const terminator = secure && tls.createServer({ ...secure, allowHalfOpen: true }, talk);
  const begin = (socket) => (terminator ? terminator.emit('connection', socket) : talk(socket));
  const server = net.createServer({ allowHalfOpen: true }, (socket) => {
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
    peer.sources.push(socket.remoteAddress);
    if (!proxyProtocol) return begin(socket);
    const noted = (header) => peer.headers.push(header) && begin(socket);
    return void readHeader(socket).then(noted, () => socket.destroy());
  });
  const peer = {
    name,
    port,
    address: `127.0.0.1:${port}`,
    health: 'well',
    headers: [],
    sources: [],
    clientNames: [],
    start: () => once(server.listen(port, '127.0.0.1'), 'listening'),
    async stop() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
  await peer.start();
  cleanUp(() => peer.stop());
  return peer;
}

/** A plain connection from the address `from`, on which `header` has been sent. */
export async function dial(port, { from, header, address = from?.includes(':') ? '::1' : '127.0.0.1' } = {}) {
  const socket = net.connect({ port, host: address, localAddress: from, allowHalfOpen: true });
  cleanUp(() => socket.destroy());
  await once(socket, 'connect');
  if (header) socket.write(header);
  return socket.on('error', () => {});
}

/** A connection to a peer. `secure` are TLS options, and `name` is short for the server name among them. */
export async function open(port, { name, secure = name && {}, ...options } = {}) {
  let socket = await dial(port, options);
  if (secure) {
    socket = tls.connect({ socket, servername: name, rejectUnauthorized: false, ...secure });
    await once(socket, 'secureConnect');
  }
  const lines = createInterface({ input: socket })[Symbol.asyncIterator]();
  const next = () =>
    lines.next().then(
      ({ value }) => value,
      () => undefined,
    );
  return {
    socket,
    /** The next line, or undefined once the connection is closed. */
    next,
    say: (line) => {
      socket.write(`${line}\n`);
      return next();
    },
  };
}

/** The name of the peer that a new connection reaches, or "nobody". */
export async function reached(port, options) {
  const connection = await open(port, options).catch(() => undefined);
  const answer = await connection?.say('hello');
  connection?.socket.destroy();
  return /^(\S+) hello$/.exec(answer)?.[1] ?? 'nobody';
}

/** Calls `ask` so many times in turn, and counts its answers. */
export async function count(times, ask) {
  const counts = {};
  for (let index = 0; index < times; index++) {
    const answer = await ask(index);
    counts[answer] = (counts[answer] ?? 0) + 1;
  }
  return counts;
}

export function proxyHeader(source) {
  const [family, target] = source.includes(':') ? ['TCP6', 'fd99::1'] : ['TCP4', '10.99.0.1'];
  return `PROXY ${family} ${source} ${target} 40000 443\r\n`;
}

/** Answers each datagram `replies` times with its name. */
export async function startUdpPeer(name, { replies = 1 } = {}) {
  const port = await freePort();
  const socket = createSocket('udp4');
  const peer = { name, port, address: `127.0.0.1:${port}`, replies, messages: [] };
  socket.on('message', (message, from) => {
    peer.messages.push(String(message));
    for (let reply = 0; reply < peer.replies; reply++) socket.send(name, from.port, from.address);
  });
  await once(socket.bind(port, '127.0.0.1'), 'listening');
  cleanUp(() => socket.close());
  return peer;
}

/** One client's socket. `replies` is all that has come back. */
export async function udpClient(port, from = '127.0.0.1') {
  const socket = createSocket('udp4');
  const replies = [];
  socket.on('message', (message) => replies.push(String(message)));
  await once(socket.bind(0, from), 'listening');
  cleanUp(() => socket.close());
  const send = (text) => socket.send(text, port, '127.0.0.1');
  const ask = async (text = 'hello') => {
    send(text);
    return String((await once(socket, 'message', { signal: AbortSignal.timeout(10_000) }))[0]);
  };
  return { replies, send, ask };
}
