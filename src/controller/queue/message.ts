/** As much of HTTP/1.1 as passing a message on needs. The other side is always nginx, which has checked the client's. */
import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { join } from 'node:path';

const END_OF_HEAD = '\r\n\r\n';
const MAX_HEAD_BYTES = 512 * 1024;
const MAX_BODY_IN_MEMORY = 16 * 1024;
const CHUNK_BYTES = 64 * 1024;

/** The next bytes of a socket that is not flowing. Rejects at its end. */
async function readSome(socket: Socket): Promise<Buffer> {
  for (;;) {
    const chunk = socket.read() as Buffer | null;
    if (chunk) return chunk;
    if (socket.destroyed || socket.readableEnded) throw new Error('the connection was closed early');
    await new Promise<void>((resolve) => {
      const wake = (): void => resolve(void socket.off('readable', wake).off('end', wake).off('close', wake));
      socket.on('readable', wake).on('end', wake).on('close', wake);
    });
  }
}

/** The first line and the headers, without the blank line. What follows stays in the socket. */
export async function readHead(socket: Socket): Promise<string> {
  let received = Buffer.alloc(0);
  while (received.length < MAX_HEAD_BYTES) {
    received = Buffer.concat([received, await readSome(socket)]);
    const end = received.indexOf(END_OF_HEAD);
    if (end < 0) continue;
    socket.unshift(received.subarray(end + END_OF_HEAD.length));
    return received.toString('latin1', 0, end);
  }
  throw new Error('the headers are too large');
}

export function writeHead(socket: Socket, ...rows: string[]): void {
  socket.write(rows.join('\r\n') + END_OF_HEAD, 'latin1');
}

export function headerOf(head: string, name: string): string | undefined {
  return new RegExp(`\r\n${name}: ([^\r]*)`, 'i').exec(head)?.[1];
}

/** A request's body, kept so that it can be sent more than once. */
export class Body {
  readonly #chunks: Buffer[] = [];
  #file?: FileHandle;

  constructor(readonly length: number) {}

  /** A large one goes to a file in `folder` that has no name, so that a crash leaves nothing behind. */
  async receive(socket: Socket, folder: string): Promise<void> {
    if (this.length > MAX_BODY_IN_MEMORY) {
      const path = join(folder, `queued-${randomUUID()}`);
      this.#file = await open(path, 'wx+', 0o600);
      await unlink(path);
    }
    for (let received = 0; received < this.length;) {
      const chunk = await readSome(socket);
      received += chunk.length;
      if (this.#file) await this.#file.appendFile(chunk);
      else this.#chunks.push(chunk);
    }
  }

  /** Resolves when all has been written, or the socket takes no more. */
  async sendTo(socket: Socket): Promise<void> {
    for await (const chunk of this.#read()) {
      if (await new Promise((resolve) => socket.write(chunk, resolve))) return;
    }
  }

  async discard(): Promise<void> {
    await this.#file?.close().catch(() => undefined);
  }

  async *#read(): AsyncIterable<Buffer> {
    yield* this.#chunks;
    for (let position = 0; this.#file && position < this.length; position += CHUNK_BYTES) {
      const { buffer, bytesRead } = await this.#file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position);
      yield buffer.subarray(0, bytesRead);
    }
  }
}
