import { Agent } from 'node:https';
import PQueue from 'p-queue';
import { cleanUp } from './cleanup.js';
import { request } from './client.js';
import { eventually } from './wait.js';

const CLUSTER_WIDE = new Set(['Namespace', 'ClusterRole', 'ClusterRoleBinding', 'CustomResourceDefinition']);

export const hasStatus = ({ kind }) => kind === 'Balancer' || kind === 'BackendServer';

/** The path of an object, or of its collection when it has no name. */
export function pathOf({ apiVersion, kind, metadata: { namespace, name } = {} }) {
  const group = apiVersion === 'v1' ? '/api/v1' : `/apis/${apiVersion}`;
  const scope = namespace && !CLUSTER_WIDE.has(kind) ? `/namespaces/${namespace}` : '';
  return `${group}${scope}/${kind.toLowerCase().replace(/y$/, 'ie')}s${name ? `/${name}` : ''}`;
}

/** The API server as one user sees it. Much faster than kubectl. */
export class Api {
  #agent = new Agent({ keepAlive: true, timeout: 20_000 });

  /** `tls` holds Node's TLS options: `ca`, and `cert` and `key` for a user without a `token`. */
  constructor({ address = '127.0.0.1', port, tls, token }) {
    Object.assign(this, { address, port, tls, token });
    cleanUp(() => this.#agent.destroy());
  }

  /** Gives the response whatever its status. */
  send(method, path, body, type = 'application/json') {
    const headers = { 'content-type': type, ...(this.token && { authorization: `Bearer ${this.token}` }) };
    const { address, port, tls } = this;
    return request(port, { address, tls, agent: this.#agent, method, path, headers, body: JSON.stringify(body) });
  }

  /** Gives the parsed answer, and throws if it is a refusal. */
  async call(method, path, body, type) {
    const response = await this.send(method, path, body, type);
    if (response.status >= 300) throw new Error(`${method} ${path}: ${response.status} ${response.text}`);
    return response.json();
  }

  /** Creates or replaces objects, eight at a time, and does not wait for the controller. */
  write(...objects) {
    const query = '?fieldManager=test&force=true&fieldValidation=Strict';
    const apply = (object) => this.call('PATCH', pathOf(object) + query, object, 'application/apply-patch+yaml');
    return new PQueue({ concurrency: 8 }).addAll(objects.map((object) => () => apply(object)));
  }

  /** Writes objects and waits until each Balancer and BackendServer among them is Ready. */
  async apply(...objects) {
    await this.write(...objects);
    await this.ready(...objects);
  }

  async ready(...objects) {
    for (const object of objects.filter(hasStatus)) await this.condition(object, 'Ready', 'True');
  }

  async remove(...objects) {
    for (const object of objects) await this.call('DELETE', pathOf(object));
  }

  /** Undefined if it does not exist. */
  async get(object) {
    const response = await this.send('GET', pathOf(object));
    if (response.status !== 200 && response.status !== 404) throw new Error(`${response.status} ${response.text}`);
    return response.status === 200 ? response.json() : undefined;
  }

  async list(kind, { apiVersion = 'evenkeel.dev/v1', namespace } = {}) {
    return (await this.call('GET', pathOf({ apiVersion, kind, metadata: { namespace } }))).items;
  }

  async events({ kind, metadata: { namespace, name } }) {
    const events = await this.list('Event', { apiVersion: 'v1', namespace });
    return events.filter(({ involvedObject }) => involvedObject.kind === kind && involvedObject.name === name);
  }

  /** Waits until the status is about the stored generation and has the condition, and gives the condition. */
  condition(object, type, status, reason) {
    return eventually(async () => {
      const seen = await this.get(object);
      const current = seen && seen.status?.observedGeneration === seen.metadata.generation;
      const found = current && seen.status.conditions.find((condition) => condition.type === type);
      if (found?.status === status && (!reason || found.reason === reason)) return found;
      const wanted = `${type}=${status} ${reason ?? ''}`;
      throw new Error(`${object.metadata.name} is not ${wanted}: ${JSON.stringify(seen?.status)}`);
    });
  }
}
