import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import type { Layout } from '../layout.js';
import { argumentsFor, NginxBinary } from './binary.js';
import type { NginxProcess } from './process.js';
import { countChildren, findMaster, findOrphans, processes, recordedPid, signal } from './table.js';

const LEAST_BACKOFF_MS = 50;
const MOST_BACKOFF_MS = 5000;
/** An nginx that ran for this long was not failing to start. */
const STABLE_MS = 10_000;
const ADOPTED_CHECK_MS = 500;
/** Time for a starting controller to be able to give a new nginx its members. */
const ORPHANS_SERVE_MS = 2000;
/** How long requests get to finish when Evenkeel stops. */
const DRAIN_MS = 10_000;
const EXIT_MS = 2000;

interface Master {
  pid: number;
  since: number;
  /** Absent if an earlier controller started it. */
  child?: ChildProcess;
  /** Until the pid file names the master, `pid` is that of the child, which may be a script around nginx. */
  starting?: boolean;
}

async function until(holds: () => Promise<boolean>, limit: number): Promise<boolean> {
  const deadline = performance.now() + limit;
  for (let pause = 2; !(await holds()); pause = Math.min(pause * 2, 50)) {
    if (performance.now() > deadline) return false;
    await sleep(pause);
  }
  return true;
}

/** Runs nginx and keeps it running. nginx outlives a controller that is killed, and the next one adopts it. */
export class ChildNginx implements NginxProcess {
  readonly #binary: NginxBinary;
  readonly #layout: Layout;
  readonly #log: Logger;
  /** Starting, reloading and stopping never overlap. */
  readonly #steps = new PQueue({ concurrency: 1 });
  #master: Master | undefined;
  #backoff = LEAST_BACKOFF_MS;
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  constructor({ binary, layout, log }: { binary: string; layout: Layout; log: Logger }) {
    this.#binary = new NginxBinary(binary.includes('/') ? resolve(binary) : binary);
    this.#layout = layout;
    this.#log = log;
  }

  async describe(): Promise<string> {
    const description = await this.#binary.describe();
    await this.#steps.add(() => this.#adopt());
    // Workers without a master answer as if all were well, so no load may come to replace them.
    if (!this.#master && (await findOrphans(this.#layout)).length > 0) this.#later(ORPHANS_SERVE_MS);
    return description;
  }

  test(file: string): Promise<string | undefined> {
    return this.#binary.test(this.#layout, file);
  }

  load(): Promise<void> {
    return this.#steps.add(async () => {
      if (this.#stopped) return;
      await this.#adopt();
      const master = this.#master;
      if (master && (await this.#takesSignals(master))) return signal(master.pid, 'SIGHUP');
      // One that is still starting serves nobody, and may be waiting for a port that the new config does without.
      if (master) await this.#kill(master);
      this.#backoff = LEAST_BACKOFF_MS;
      return this.#start();
    });
  }

  async countWorkers(): Promise<number | undefined> {
    return this.#master ? countChildren(recordedPid(this.#layout) ?? this.#master.pid) : 0;
  }

  stop(): Promise<void> {
    this.#stopped = true;
    clearTimeout(this.#timer);
    return this.#steps.add(async () => {
      await this.#adopt();
      const master = this.#master;
      const gone = async (): Promise<boolean> => !master || !(await this.#isAlive(master));
      if (master && (await this.#takesSignals(master))) {
        signal(master.pid, 'SIGQUIT');
        if (await until(gone, DRAIN_MS)) return;
        this.#log.warn(`closing the connections that are still open after ${DRAIN_MS / 1000} s`);
        signal(master.pid, 'SIGTERM');
        if (await until(gone, EXIT_MS)) return;
      }
      if (master) await this.#kill(master);
      await this.#clearRemains();
    });
  }

  async #isAlive({ pid, child }: Master): Promise<boolean> {
    if (!child) return (await findMaster(this.#layout, pid)) !== undefined;
    return child.exitCode === null && child.signalCode === null && (await processes(pid)).length > 0;
  }

  /** A signal kills a master that has no handlers yet, and is overlooked by one that has not yet started workers. */
  async #takesSignals(master: Master): Promise<boolean> {
    if (master.starting) {
      const pid = recordedPid(this.#layout);
      if (pid === undefined || (await processes(pid))[0]?.group !== master.pid) return false;
      Object.assign(master, { pid, starting: false });
    }
    await until(async () => !(await this.#isAlive(master)) || (await countChildren(master.pid)) > 0, EXIT_MS);
    return this.#isAlive(master);
  }

  async #kill(master: Master): Promise<void> {
    this.#master = undefined;
    const [row] = (await this.#isAlive(master)) ? await processes(master.pid) : [];
    if (!row) return;
    signal(master.child || row.group === row.pid ? -row.group : row.pid, 'SIGKILL');
    await until(async () => !(await this.#isAlive(master)), EXIT_MS);
  }

  async #adopt(): Promise<void> {
    const pid = this.#master ? undefined : await findMaster(this.#layout);
    if (pid === undefined) return;
    this.#log.info({ nginx: pid }, 'adopted the nginx that was already serving');
    this.#master = { pid, since: performance.now() };
    this.#later(ADOPTED_CHECK_MS);
  }

  async #start(): Promise<void> {
    clearTimeout(this.#timer);
    await this.#clearRemains();
    const args = [...argumentsFor(this.#layout, this.#layout.config), '-g', 'daemon off;'];
    // In a session of its own, nginx does not get the terminal's Ctrl-C, which would cut requests off. It writes to
    // our standard output itself: a pipe through this process would end with it.
    const child = spawn(this.#binary.path, args, { cwd: this.#layout.root, detached: true, stdio: ['ignore', 1, 1] });
    if (child.pid === undefined) throw (await once(child, 'error'))[0];
    const master = { pid: child.pid, since: performance.now(), child, starting: true };
    this.#master = master;
    child.once('exit', (code, cause) => this.#ended(master, cause ?? `exit code ${code}`));
  }

  /** Frees the ports and sockets of an nginx that did not end cleanly. Its workers may finish their requests. */
  async #clearRemains(): Promise<void> {
    const { pid, sockets } = this.#layout;
    const listening = async (): Promise<number[]> =>
      (await findOrphans(this.#layout)).filter(({ title }) => !title.includes('shutting down')).map((row) => row.pid);
    for (const name of ['SIGQUIT', 'SIGKILL'] as const) {
      const workers = await listening();
      if (workers.length === 0) break;
      for (const worker of workers) signal(worker, name);
      await until(async () => (await listening()).length === 0, EXIT_MS);
    }
    rmSync(pid, { force: true });
    for (const name of existsSync(sockets) ? readdirSync(sockets) : []) {
      if (name.endsWith('.sock')) rmSync(join(sockets, name), { force: true });
    }
  }

  #ended(master: Master, cause: string): void {
    if (this.#master !== master || this.#stopped) return;
    this.#master = undefined;
    if (performance.now() - master.since > STABLE_MS) this.#backoff = LEAST_BACKOFF_MS;
    this.#log.error({ nginx: master.pid }, `nginx ended (${cause}); starting it again in ${this.#backoff} ms`);
    this.#retry();
  }

  #retry(): void {
    this.#later(this.#backoff);
    this.#backoff = Math.min(this.#backoff * 2, MOST_BACKOFF_MS);
  }

  #later(delay: number): void {
    clearTimeout(this.#timer);
    if (this.#stopped) return;
    this.#timer = setTimeout(() => {
      this.#steps
        .add(() => this.#supervise())
        .catch((err: unknown) => {
          this.#log.error({ err }, 'nginx could not be started');
          this.#retry();
        });
    }, delay);
  }

  async #supervise(): Promise<void> {
    if (this.#stopped) return;
    await this.#adopt();
    const master = this.#master;
    if (!master) await this.#start();
    else if (master.child) return;
    else if (await this.#isAlive(master)) this.#later(ADOPTED_CHECK_MS);
    else this.#ended(master, 'cause unknown');
  }
}
