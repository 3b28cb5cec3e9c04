import { once } from 'node:events';
import { createServer } from 'node:net';
import { resolve } from 'node:path';
import { z } from 'zod';
import { digest } from '../../plan/digest.js';
import { reservedPorts } from '../../plan/lines.js';
import { readStored, writeStored } from '../stored.js';
import { LOOPBACK } from './sockets.js';

/** Ports 26600 to 26899: below NodePorts, and below what any kernel hands out to clients. */
const FIRST_PORT = 26_600;
const STEP = reservedPorts(0).length;
const CHOICES = 100;

const storedSchema = z.object({ version: z.literal(1), port: z.int().min(1024).max(65_000) });

async function isFree(port: number): Promise<boolean> {
  const server = createServer();
  const free = await succeeds(once(server.listen(port, LOOPBACK), 'listening'));
  await new Promise((closed) => server.close(closed));
  return free;
}

function succeeds(attempt: Promise<unknown>): Promise<boolean> {
  return attempt.then(
    () => true,
    () => false,
  );
}

/**
 * Binds the port that a running nginx may still be asking, or else the first that is free along with its placeholders.
 * The search starts from the folder's name, so replicas agree and installs on one machine keep apart.
 */
export async function choosePort(
  stateDir: string,
  bind: (port: number) => Promise<void>,
): Promise<{ port: number; resumed: boolean }> {
  const file = resolve(stateDir, 'responder.json');
  const stored = await readStored(file, storedSchema);
  if (stored && (await succeeds(bind(stored.port)))) return { port: stored.port, resumed: true };
  const offset = Number.parseInt(digest(file).slice(0, 8), 16);
  for (let attempt = 0; attempt < CHOICES; attempt++) {
    const port = FIRST_PORT + ((offset + attempt) % CHOICES) * STEP;
    const free = await Promise.all(reservedPorts(port).map(isFree));
    if (!free.every(Boolean) || !(await succeeds(bind(port)))) continue;
    // A full disk must not keep the controller from starting, and the same search finds the same port again.
    await succeeds(writeStored(file, { version: 1, port }));
    return { port, resumed: stored !== undefined };
  }
  throw new Error(`no three ports from ${FIRST_PORT} to ${FIRST_PORT + CHOICES * STEP - 1} are free on ${LOOPBACK}`);
}
