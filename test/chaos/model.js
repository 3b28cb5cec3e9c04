import { endpointSlice, service } from '../support/cluster-manifests.js';
import { backendServer, balancer, tlsSecret } from '../support/manifests.js';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];

/** Edits that the API server takes and Evenkeel or nginx must refuse. */
const BREAKAGES = [
  { routes: [{ path: '/(a', pathType: 'Regex' }] },
  { routes: [{ path: '(?<=a+)b', pathType: 'Regex' }] },
  { hostnames: ['untouched.test'] },
];

/** mulberry32. */
export function seededRandom(seed) {
  let state = seed;
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (bound) => Math.floor(next() * bound);
  return { below, pick: (items) => items[below(items.length)], some: (items) => items.filter(() => below(2) === 0) };
}

/** Makes random edits, and knows without asking Evenkeel what should come of them. */
export class Model {
  /** By Balancer: `{resource, broken}`. */
  balancers = new Map();
  /** By BackendServer: `{resource, backends}`. */
  servers = new Map();
  secrets = new Set();

  /** All `backends` listen on one port. */
  constructor({ cluster, random, backends, ports, certificates }) {
    Object.assign(this, { cluster, random, backends, ports, certificates });
  }

  async edit() {
    const { pick } = this.random;
    const name = pick(NAMES);
    const edit = pick([
      () => this.#putBalancer(name),
      () => this.#putBalancer(name),
      () => this.#breakBalancer(name),
      () => this.#dropBalancer(name),
      () => this.#putServer(name),
      () => this.#putServer(name),
      () => this.#putService(name),
      () => this.#dropServer(name),
      () => this.#toggleSecret(name),
    ]);
    await edit();
  }

  async fill() {
    for (const name of NAMES) {
      await this.#toggleSecret(name);
      await this.#putBalancer(name);
      await this.#putServer(name);
    }
  }

  /** Whether the present version of the Balancer can be served. */
  isSound(name) {
    const { resource, broken } = this.balancers.get(name);
    return !broken && (!resource.spec.tls || this.secrets.has(name));
  }

  /** The names of the backends that the Balancer's requests should reach. */
  membersOf(name) {
    const own = [...this.servers.values()].filter(({ resource }) => resource.spec.balancerRef.name === name);
    const having = (availability) =>
      own.filter(({ resource }) => resource.spec.availability === availability).flatMap(({ backends }) => backends);
    const members = having('Available').length > 0 ? having('Available') : having('Backup');
    return [...new Set(members.map((backend) => backend.name))].sort((a, b) => a.localeCompare(b));
  }

  #specOf(name) {
    const { pick, below } = this.random;
    const secure = { protocol: 'HTTPS', port: this.ports.secure, tls: { secretName: name } };
    return {
      ...pick([{ port: this.ports.shared }, { port: this.ports.other }, secure]),
      hostnames: [`${name}.test`],
      algorithm: pick(['RoundRobin', 'LeastConnections']),
      routes: [{ path: `/route-${below(100)}` }],
      ...pick([{}, { healthCheck: { interval: '1s', timeout: '5s', fails: 3 } }]),
    };
  }

  #putBalancer(name) {
    return this.#write(this.balancers, name, { resource: balancer(name, this.#specOf(name)), broken: false });
  }

  #breakBalancer(name) {
    const spec = { port: this.ports.shared, hostnames: [`${name}.test`], ...this.random.pick(BREAKAGES) };
    return this.#write(this.balancers, name, { resource: balancer(name, spec), broken: true });
  }

  #dropBalancer(name) {
    return this.#drop(this.balancers, name);
  }

  #serverOf(name, target, backends) {
    const { pick, below } = this.random;
    const id = `${name}-${below(3)}`;
    const availability = pick(['Available', 'Available', 'Available', 'Backup', 'Unavailable']);
    const spec = { ...target(id), availability, weight: 1 + below(3), maxConnections: pick([0, 0, 500]) };
    return [id, { resource: backendServer(id, name, spec), backends }];
  }

  #putServer(name) {
    const backend = this.random.pick(this.backends);
    return this.#write(this.servers, ...this.#serverOf(name, () => ({ address: backend.address }), [backend]));
  }

  async #putService(name) {
    const backends = this.random.some(this.backends);
    const [id, entry] = this.#serverOf(name, (serviceName) => ({ service: { name: serviceName, port: 80 } }), backends);
    const slice = endpointSlice(
      id,
      id,
      [{ name: '', port: this.backends[0].port }],
      backends.map(({ host }) => host),
    );
    await this.cluster.write(service(id, [{ port: 80 }]), slice);
    await this.#write(this.servers, id, entry);
  }

  #dropServer(name) {
    return this.#drop(this.servers, `${name}-${this.random.below(3)}`);
  }

  async #toggleSecret(name) {
    const secret = tlsSecret(name, this.random.pick(this.certificates));
    if (this.secrets.has(name) && this.random.below(2) === 0) {
      this.secrets.delete(name);
      await this.cluster.remove(secret);
    } else {
      this.secrets.add(name);
      await this.cluster.write(secret);
    }
  }

  async #write(entries, name, entry) {
    entries.set(name, entry);
    await this.cluster.write(entry.resource);
  }

  async #drop(entries, name) {
    const entry = entries.get(name);
    if (entries.delete(name)) await this.cluster.remove(entry.resource);
  }
}
