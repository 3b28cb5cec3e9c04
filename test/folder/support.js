import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { FolderSource } from '../../src/sources/folder/source.ts';
import { cleanUp, scratchFolder } from '../support/cleanup.js';
import { balancer, toYaml } from '../support/manifests.js';
import { eventually } from '../support/wait.js';

/** A real folder with a FolderSource on it. `changes` has every change, with the resource as it was then. */
export class Folder {
  constructor(files = {}, { namespaces = [] } = {}) {
    this.base = scratchFolder();
    this.dir = join(this.base, 'manifests');
    this.stateDir = join(this.base, 'state');
    Object.assign(this, { namespaces, changes: [], output: '', marks: 0 });
    mkdirSync(this.dir);
    for (const [name, content] of Object.entries(files)) this.save(name, content);
    cleanUp(() => this.source?.stop());
  }

  async start() {
    const log = pino({}, { write: (line) => (this.output += line) });
    this.registry = new Registry();
    const { dir, stateDir, namespaces, registry } = this;
    this.source = new FolderSource({ dir, stateDir, namespaces, log, registry });
    this.snapshot = this.source.snapshot;
    await this.source.start((change) => this.changes.push({ ...change, now: this.snapshot.balancers.get(change.key) }));
    return this;
  }

  async restart(meanwhile = () => {}) {
    await this.source.stop();
    meanwhile();
    return this.start();
  }

  path(name) {
    return join(this.dir, name);
  }

  /** Saves atomically. `content` is text, bytes or a list of resources. */
  save(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(join(this.base, 'saving'), Array.isArray(content) ? toYaml(content) : content);
    renameSync(join(this.base, 'saving'), this.path(name));
  }

  balancer(name) {
    return this.snapshot.balancers.get(`default/${name}`);
  }

  names() {
    return [...this.snapshot.balancers.values()]
      .map(({ metadata }) => metadata.name)
      .sort((a, b) => a.localeCompare(b));
  }

  changesOf(name) {
    return this.changes.filter(({ key }) => key === `default/${name}`).map(({ now }) => now);
  }

  /** Waits until the source has seen all that happened so far and has waited as long as it does before a removal. */
  async outlastGrace() {
    const name = `mark-${this.marks++}`;
    const expectListed = (listed) => {
      if (Boolean(this.balancer(name)) !== listed) throw new Error(`${name} is not yet ${listed ? 'there' : 'gone'}`);
    };
    this.save('mark.yaml', [balancer(name, {})]);
    await eventually(() => expectListed(true));
    this.save('mark.yaml', '# nothing');
    await eventually(() => expectListed(false));
  }
}

export function startFolder(files, options) {
  return new Folder(files, options).start();
}
