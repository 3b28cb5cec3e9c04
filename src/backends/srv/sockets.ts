import { createSocket, type Socket as UdpSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import type { Logger } from 'pino';

export const LOOPBACK = '127.0.0.1';

/** Asked of the kernel, which grants at most `net.core.rmem_max`. nginx sends all its queries at once. */
const RECEIVE_BUFFER_BYTES = 16 * 2 ** 20;
const MAX_CONNECTIONS = 1024;
const IDLE_MS = 10_000;

export interface Handlers {
  datagram(message: Buffer, port: number): void;
  /** Gives the response to a query that came over TCP, if there is one. */
  stream(message: Buffer): Buffer | undefined;
}

/** The responder's UDP and TCP sockets, on one loopback port. */
export class Sockets {
  /** Node would otherwise put each datagram off to a later tick, to look up an address that needs no looking up. */
  readonly #udp: UdpSocket = createSocket({ type: 'udp4', lookup: (address, _, done) => done(null, address, 4) });
  readonly #tcp: Server = createServer({ noDelay: true }, (socket) => this.#serve(socket));
  readonly #connections = new Set<Socket>();

  private constructor(private readonly handlers: Handlers) {
    this.#tcp.maxConnections = MAX_CONNECTIONS;
    this.#udp.on('message', (message, { address, port }) => {
      if (address === LOOPBACK && port > 0) handlers.datagram(message, port);
    });
  }

  /** Rejects, holding nothing, if the port is taken. */
  static async bind(port: number, handlers: Handlers, log: Logger): Promise<Sockets> {
    const sockets = new Sockets(handlers);
    try {
      const bound = once(sockets.#udp, 'listening');
      sockets.#udp.bind(port, LOOPBACK);
      await bound;
      await once(sockets.#tcp.listen(port, LOOPBACK), 'listening');
    } catch (error) {
      await sockets.close();
      throw error;
    }
    const warn = (error: Error): void => log.warn({ err: error }, 'the responder had a socket error');
    sockets.#udp.on('error', warn);
    sockets.#tcp.on('error', warn);
    sockets.#enlarge(RECEIVE_BUFFER_BYTES);
    return sockets;
  }

  send(message: Buffer, port: number): void {
    this.#udp.send(message, port, LOOPBACK);
  }

  async close(): Promise<void> {
    for (const socket of this.#connections) socket.destroy();
    await Promise.all([
      new Promise<void>((resolve) => this.#udp.close(resolve)),
      new Promise((resolve) => this.#tcp.close(resolve)),
    ]);
  }

  /** Linux grants what it can. Other systems refuse a size that is too large. */
  #enlarge(bytes: number): void {
    try {
      this.#udp.setRecvBufferSize(bytes);
    } catch {
      if (bytes > 2 ** 18) this.#enlarge(bytes / 2);
    }
  }

  #serve(socket: Socket): void {
    this.#connections.add(socket);
    socket.setTimeout(IDLE_MS, () => socket.destroy());
    socket.on('error', () => socket.destroy()).on('close', () => this.#connections.delete(socket));
    let pending = Buffer.alloc(0);
    const answer = (): void => {
      while (!socket.writableNeedDrain && pending.length >= 2 && pending.length >= 2 + pending.readUInt16BE(0)) {
        const end = 2 + pending.readUInt16BE(0);
        const reply = this.handlers.stream(pending.subarray(2, end));
        pending = pending.subarray(end);
        if (reply) socket.write(Buffer.concat([Buffer.of(reply.length >> 8, reply.length & 0xff), reply]));
      }
      if (socket.writableNeedDrain) socket.pause();
      else socket.resume();
    };
    socket.on('drain', answer).on('data', (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      answer();
    });
  }
}
