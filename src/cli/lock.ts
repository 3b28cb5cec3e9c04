import { once } from 'node:events';
import { mkdirSync, realpathSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { messageOf } from '../api/fault.js';
import { digest } from '../plan/digest.js';

const MAX_SOCKET_PATH_BYTES = 100;

async function isHeld(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '');
  } finally {
    socket.destroy();
  }
}

/**
 * Keeps other controllers out of a state folder, and gives the function that lets them in again. The lock is a
 * listening socket: it ends with its process however that ends, and means the same in every container.
 */
export async function lockStateDir(stateDir: string): Promise<() => void> {
  const server = createServer((socket) => socket.destroy()).unref();
  const listen = async (path: string): Promise<boolean> => {
    try {
      await once(server.listen(path), 'listening');
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
      return false;
    }
  };
  try {
    mkdirSync(stateDir, { recursive: true });
    const inside = join(realpathSync(stateDir), 'controller.lock');
    const path = Buffer.byteLength(inside) <= MAX_SOCKET_PATH_BYTES ? inside : `/tmp/evenkeel-${digest(inside)}.lock`;
    if (await listen(path)) return () => void server.close();
    if (!(await isHeld(path))) rmSync(path, { force: true });
    if (await listen(path)) return () => void server.close();
  } catch (error) {
    throw new Error(`cannot use the state folder ${stateDir} (${messageOf(error)}); choose another with --state-dir`);
  }
  throw new Error(`another Evenkeel is using the state folder ${stateDir}; stop it, or choose another --state-dir`);
}
