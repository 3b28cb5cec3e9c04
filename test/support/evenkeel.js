import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { cleanUp, scratchFolder } from './cleanup.js';
import { request } from './client.js';
import { toYaml } from './manifests.js';
import { freePort } from './ports.js';
import { childrenOf, isAlive, startProcess } from './process.js';
import { EVENKEEL, nginx } from './tools.js';
import { eventually } from './wait.js';

const hasStatus = ({ kind }) => kind === 'Balancer' || kind === 'BackendServer';

/** A real `evenkeel run` and its nginx, whatever its source. */
export class Evenkeel {
  constructor({ args = [], release = 'current', stateDir = join(scratchFolder(), 'state'), workers = 2, env } = {}) {
    Object.assign(this, { args, release, stateDir, workerCount: workers, env });
    // Registered here, so that an instance of a whole file outlives the test that restarts it.
    cleanUp(async () => {
      await this.process?.stop();
      this.#killLeftoverNginx();
    });
  }

  async start({ wait = true } = {}) {
    this.adminPort ??= await freePort();
    this.probesPort ??= await freePort();
    const { path, modules } = nginx(this.release);
    const args = ['run', '--state-dir', this.stateDir, '--nginx', path, '--nginx-modules', modules];
    args.push('--admin', `127.0.0.1:${this.adminPort}`, '--probes', `127.0.0.1:${this.probesPort}`);
    args.push('--workers', String(this.workerCount), '--worker-connections', '4096', ...this.args);
    this.process = startProcess(process.execPath, [EVENKEEL, ...args], {
      name: 'evenkeel',
      cleansUp: false,
      env: { ...process.env, ...this.env },
    });
    if (wait) await this.started();
    return this;
  }

  started() {
    return eventually(
      async () => {
        const { status, text } = await request(this.probesPort, { path: '/readyz' });
        if (status !== 200) throw new Error(`/readyz: ${status} ${text}`);
      },
      { timeout: 60_000 },
    );
  }

  stop(signal) {
    return this.process.stop(signal);
  }

  async restart(signal) {
    await this.stop(signal);
    return this.start();
  }

  get output() {
    return this.process.output;
  }

  master() {
    return Number(readFileSync(join(this.stateDir, 'nginx/nginx.pid'), 'utf8'));
  }

  /** The process ids of nginx's current workers. They change with every reload. */
  workers() {
    const title = (pid) => (isAlive(pid) ? readFileSync(`/proc/${pid}/cmdline`, 'utf8') : '');
    return childrenOf(this.master()).filter((pid) => /worker process(?! is)/.test(title(pid)));
  }

  /** As `workers`, once all new ones have started and all old ones are leaving. */
  settledWorkers() {
    return eventually(() => {
      const workers = this.workers();
      if (workers.length !== this.workerCount) throw new Error(`nginx has ${workers.length} current workers`);
      return workers;
    });
  }

  config() {
    return readFileSync(join(this.stateDir, 'nginx/nginx.conf'), 'utf8');
  }

  /** The sum of the series whose name and labels start with `series`. */
  async metric(series) {
    const { text } = await request(this.probesPort, { path: '/metrics' });
    const rows = text.split('\n').filter((row) => row.startsWith(series));
    if (rows.length === 0) throw new Error(`no series ${series}`);
    return rows.reduce((sum, row) => sum + Number(row.split(' ').at(-1)), 0);
  }

  #killLeftoverNginx() {
    if (!existsSync(join(this.stateDir, 'nginx/nginx.pid'))) return;
    const master = this.master();
    if (isAlive(master) && readFileSync(`/proc/${master}/cmdline`, 'utf8').includes('nginx')) process.kill(master);
  }
}

/** Evenkeel on a folder of manifests, one file to a resource. */
class FolderEvenkeel extends Evenkeel {
  constructor({ args = [], ...options }) {
    const dir = join(scratchFolder(), 'manifests');
    mkdirSync(dir);
    super({ ...options, args: ['--dir', dir, ...args] });
    this.dir = dir;
  }

  fileOf({ kind, metadata }) {
    return join(this.dir, `${kind}.${metadata.namespace}.${metadata.name}.yaml`);
  }

  /** Saves resources and does not wait. */
  write(...resources) {
    for (const resource of resources) this.writeFile(this.fileOf(resource), resource);
  }

  writeFile(file, ...resources) {
    writeFileSync(join(this.dir, '.saving'), toYaml(resources));
    renameSync(join(this.dir, '.saving'), file);
  }

  /** Saves resources and waits until each Balancer and BackendServer among them is Ready. */
  async apply(...resources) {
    this.write(...resources);
    await this.ready(...resources);
  }

  async ready(...resources) {
    for (const resource of resources.filter(hasStatus)) await this.condition(resource, 'Ready', 'True');
  }

  /** Deletes resources and waits until the controller has forgotten them. */
  async remove(...resources) {
    for (const resource of resources) rmSync(this.fileOf(resource));
    await eventually(async () => {
      for (const resource of resources.filter(hasStatus)) {
        if (await this.get(resource)) throw new Error(`${resource.metadata.name} is still listed`);
      }
    });
  }

  async list(kind) {
    return (await request(this.adminPort, { path: `/api/${kind.toLowerCase()}s` })).json().items;
  }

  async get({ kind, metadata: { namespace, name } }) {
    return (await this.list(kind)).find(({ metadata }) => metadata.namespace === namespace && metadata.name === name);
  }

  /** Waits until the status is about this very spec and has the condition, and gives the condition. */
  condition(resource, type, status, reason) {
    return eventually(async () => {
      const seen = await this.get(resource);
      const current =
        isDeepStrictEqual(seen?.spec, JSON.parse(JSON.stringify(resource.spec))) &&
        seen.status?.observedGeneration === seen.metadata.generation;
      const found = current && seen.status.conditions.find((condition) => condition.type === type);
      if (found?.status === status && (!reason || found.reason === reason)) return found;
      throw new Error(
        `${resource.metadata.name} is not ${type}=${status} ${reason ?? ''}: ${JSON.stringify(seen?.status)}`,
      );
    });
  }
}

/** Starts Evenkeel on a folder that holds `resources`, and waits for /readyz. `release: 'older'` takes the older nginx. */
export function startEvenkeel({ resources = [], wait, ...options } = {}) {
  const evenkeel = new FolderEvenkeel(options);
  evenkeel.write(...resources);
  return evenkeel.start({ wait });
}
