import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { digest } from '../plan/digest.js';

/** Where nginx's files are. All paths are absolute, and the same for the controller and for nginx. */
export interface Layout {
  /** nginx's prefix (`-p`). */
  root: string;
  /** The config that nginx runs. It appears with the first revision and is only ever replaced by a rename. */
  config: string;
  /** A config that is being tested. */
  candidate: string;
  /** Certificates, keys and pages, named after their contents. */
  files: string;
  cache: string;
  temp: string;
  pid: string;
  /** Where nginx also writes why it could not start or reload. */
  failures: string;
  /** Private unix sockets. */
  sockets: string;
}

/** A socket's path has room for 103 bytes on every system. This leaves 40 for its name. */
const MAX_SOCKET_FOLDER_BYTES = 62;

export function layoutOf(stateDir: string): Layout {
  const root = resolve(stateDir, 'nginx');
  const sockets = join(root, 'run');
  const usable = Buffer.byteLength(sockets) <= MAX_SOCKET_FOLDER_BYTES && /^[\w./-]+$/.test(sockets);
  return {
    root,
    config: join(root, 'nginx.conf'),
    candidate: join(root, 'candidate.conf'),
    files: join(root, 'files'),
    cache: join(root, 'cache'),
    temp: join(root, 'temp'),
    pid: join(root, 'nginx.pid'),
    failures: join(root, 'failures.log'),
    sockets: usable ? sockets : join(tmpdir().length > 20 ? '/tmp' : tmpdir(), `evenkeel-${digest(root)}`),
  };
}

/** Where nginx tells which revision it runs. */
export function controlSocket(layout: Layout): string {
  return join(layout.sockets, 'control.sock');
}
