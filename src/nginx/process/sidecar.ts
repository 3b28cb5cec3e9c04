/** The controller's side of charts/evenkeel/files/sidecar.sh, which describes the protocol. */
import { randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { messageOf } from '../../api/fault.js';
import type { Layout } from '../layout.js';
import type { NginxProcess } from './process.js';

const REPLY_TIMEOUT_MS = 120_000;
const LONGEST_POLL_MS = 25;
const RETRY_MS = 200;
const MAX_REPLY_BYTES = 256 * 1024;
/** nginx can write to the folder, and must not be able to point the controller at its token or make it wait. */
const GUARDED = constants.O_NOFOLLOW | constants.O_NONBLOCK;

interface Reply {
  code: number;
  output: string;
}

async function readReply(file: string): Promise<Reply | undefined> {
  const handle = await open(file, constants.O_RDONLY | GUARDED).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (!handle) return undefined;
  try {
    // The end has the exit code, and nginx's complaint after any number of warnings.
    const { size } = await handle.stat();
    const buffer = Buffer.alloc(Math.min(size, MAX_REPLY_BYTES));
    await handle.read(buffer, 0, buffer.length, size - buffer.length);
    const lines = buffer.toString().trimEnd().split('\n');
    return { code: Number.parseInt(lines.pop() ?? '', 10), output: lines.join('\n').trim() };
  } finally {
    await handle.close();
    await rm(file, { force: true });
  }
}

/** nginx in another container of the pod. */
export class SidecarNginx implements NginxProcess {
  readonly #folder: string;
  readonly #log: Logger;
  #stopped = false;

  constructor({ layout, log }: { layout: Layout; log: Logger }) {
    this.#log = log;
    this.#folder = join(layout.root, 'sidecar');
  }

  async describe(): Promise<string> {
    for (let attempt = 0; ; attempt++) {
      try {
        return (await this.#ask('describe')).output;
      } catch (error) {
        if (this.#stopped) throw error;
        if (attempt === 0) this.#log.info(`waiting for nginx: ${messageOf(error)}`);
        await sleep(RETRY_MS, undefined, { ref: false });
      }
    }
  }

  async test(file: string): Promise<string | undefined> {
    const { code, output } = await this.#ask(`test ${file}`);
    // Any other code is the shell's or a signal's, and says nothing about the config.
    if (code !== 0 && code !== 1) throw new Error(`"nginx -t" ended with ${code}: ${output}`);
    return code === 0 ? undefined : output;
  }

  async load(): Promise<void> {
    if ((await this.#ask('load')).code !== 0) throw new Error('the sidecar could not signal nginx');
  }

  async countWorkers(): Promise<number | undefined> {
    const reply = await this.#ask('count').catch(() => undefined);
    return reply?.code === 0 ? reply.output.split(' ').filter(Boolean).length : undefined;
  }

  stop(): Promise<void> {
    this.#stopped = true;
    return Promise.resolve();
  }

  async #ask(request: string): Promise<Reply> {
    let pipe: FileHandle | undefined;
    try {
      pipe = await open(join(this.#folder, 'requests'), constants.O_WRONLY | GUARDED);
      const id = randomBytes(8).toString('hex');
      await pipe.write(`${id} ${request}\n`);
      return await this.#awaitReply(id, pipe);
    } catch (error) {
      const absent = ['ENOENT', 'ENXIO', 'EPIPE'].includes((error as NodeJS.ErrnoException).code ?? '');
      throw absent ? new Error(`no sidecar is listening in ${this.#folder}`) : error;
    } finally {
      await pipe?.close();
    }
  }

  async #awaitReply(id: string, pipe: FileHandle): Promise<Reply> {
    const deadline = performance.now() + REPLY_TIMEOUT_MS;
    for (let poll = 1; performance.now() < deadline && !this.#stopped; poll++) {
      await sleep(Math.min(poll, LONGEST_POLL_MS));
      const reply = await readReply(join(this.#folder, id));
      if (reply) return reply;
      // The sidecar skips an empty line, and writing one fails at once if it has died.
      await pipe.write('\n');
    }
    throw new Error('the sidecar gave no reply');
  }
}
