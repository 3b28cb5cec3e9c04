import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const ANSWER_TIMEOUT_MS = 5000;

export interface Answer {
  revision: string;
  /** Resolves when the worker that answered closes the connection, which it does on being told to quit. */
  closed: Promise<void>;
  release(): void;
}

/** Asks nginx which revision it runs, and keeps the connection. Undefined if nginx does not answer. */
export function hold(socketPath: string): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const socket = connect(socketPath).setEncoding('latin1');
    const deadline = setTimeout(() => socket.destroy(), ANSWER_TIMEOUT_MS);
    const closed = new Promise<void>((ended) => socket.once('close', () => ended()));
    let response = '';
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      clearTimeout(deadline);
      resolve(undefined);
    });
    socket.on('data', (chunk: string) => {
      response += chunk;
      const revision = /\r\n\r\n([0-9a-f]{24})$/.exec(response)?.[1];
      if (revision === undefined) return;
      clearTimeout(deadline);
      resolve({ revision, closed, release: () => socket.destroy() });
    });
    socket.write('GET / HTTP/1.1\r\nHost: evenkeel\r\n\r\n');
  });
}

export async function askRevision(socketPath: string): Promise<string | undefined> {
  const answer = await hold(socketPath);
  answer?.release();
  return answer?.revision;
}

/** The master tells all old workers to quit at once, and each acts on it in its next turn. */
const QUIT_SPREAD_MS = 10;

/**
 * Old workers go on accepting for a moment after the new ones have started, and would answer with the old config.
 * `old` is a connection to one of them.
 */
export async function awaitHandover(old: Answer): Promise<void> {
  await Promise.race([old.closed, sleep(ANSWER_TIMEOUT_MS, undefined, { ref: false })]);
  await sleep(QUIT_SPREAD_MS);
}
