import type { Fault } from '../api/fault.js';
import type { Protocol } from '../api/protocols.js';
import type { Key } from '../api/resources.js';
import type { BalancerVerdict } from './balancer.js';
import { type Claim, claimsOf, incompatibility, portName } from './claims.js';
import { digest } from './digest.js';
import type { BalancerPlan, Listener, Problem, Refusal } from './model.js';
import { compareText } from './order.js';

/** Who gets which port and hostname. */
export interface Assignment {
  /** The version of each Balancer that is to be served. */
  plans: Map<Key, BalancerPlan>;
  listeners: Listener[];
  /** Why a Balancer's present version is not the one in `plans`. */
  obstacles: Map<Key, Problem>;
}

/** Stands for "no hostnames" among a port's hostnames. */
const CATCH_ALL = '';

const SENDER_NUMBERS = 65_534;

class Port {
  readonly #first = new Map<Protocol, { claim: Claim; owner: Key }>();
  readonly #owners = new Map<string, Key>();
  readonly #senders = new Map<number, Key>();
  #routedFor?: Key;

  constructor(private readonly place: Pick<Listener, 'transport' | 'port'>) {}

  clash(claim: Claim, { hostnames }: BalancerPlan): Fault | undefined {
    for (const { claim: older, owner } of this.#first.values()) {
      const why = incompatibility(older, claim);
      if (why)
        return {
          path: claim.path,
          message: `port ${claim.port} is taken: the older Balancer ${owner} ${why}; choose another port`,
        };
    }
    const taken = (hostnames.length > 0 ? hostnames : [CATCH_ALL]).find((hostname) => this.#owners.has(hostname));
    if (taken === undefined) return undefined;
    const older = `the older Balancer ${this.#owners.get(taken)}`;
    const message =
      taken === CATCH_ALL
        ? `${older} is the catch-all of port ${claim.port}; set hostnames or choose another port`
        : `${older} serves ${taken} on port ${claim.port}; remove the name from one of them or choose another port`;
    return { path: ['spec', 'hostnames'], message };
  }

  take(claim: Claim, { key, hostnames }: BalancerPlan): void {
    const asksMore = !this.#routesBySni() || (claim.protocol === 'HTTPS' && !this.#first.has('HTTPS'));
    if (!this.#first.has(claim.protocol)) this.#first.set(claim.protocol, { claim, owner: key });
    for (const hostname of hostnames.length > 0 ? hostnames : [CATCH_ALL]) this.#owners.set(hostname, key);
    if (asksMore && this.#routesBySni()) this.#routedFor = key;
    if (claim.sendsProxyProtocol) this.#numberSender(key);
  }

  /** The number comes from the name, so that it stays as neighbours come and go. */
  #numberSender(key: Key): void {
    if (this.#senders.size === SENDER_NUMBERS) return;
    let number = (Number.parseInt(digest(key).slice(0, 8), 16) % SENDER_NUMBERS) + 1;
    while (this.#senders.has(number)) number = (number % SENDER_NUMBERS) + 1;
    this.#senders.set(number, key);
  }

  #routesBySni(): boolean {
    const named = this.#owners.size > Number(this.#owners.has(CATCH_ALL));
    return named && (this.#first.has('TLS') || this.#first.has('TLSPassthrough'));
  }

  listener(): Listener {
    const { transport, port } = this.place;
    return {
      transport,
      port,
      protocols: [...this.#first.keys()].sort(),
      catchAll: this.#owners.get(CATCH_ALL),
      routesBySni: this.#routesBySni(),
      routedFor: this.#routedFor,
      proxyProtocol: [...this.#first.values()].some(({ claim }) => claim.proxyProtocol),
      senders: Object.fromEntries([...this.#senders].map(([number, key]) => [key, number])),
    };
  }
}

function oldestFirst<Item>(items: Iterable<Item>, metadataOf: (item: Item) => BalancerPlan['metadata']): Item[] {
  const dated = [...items].map((item) => {
    const { creationTimestamp, namespace, name } = metadataOf(item);
    return { item, namespace, name, created: Date.parse(creationTimestamp) };
  });
  dated.sort((a, b) => a.created - b.created || compareText(a.namespace, b.namespace) || compareText(a.name, b.name));
  return dated.map(({ item }) => item);
}

function clashOf(plan: BalancerPlan, ports: ReadonlyMap<string, Port>): Problem | undefined {
  const faults = claimsOf(plan).flatMap((claim) => ports.get(portName(claim))?.clash(claim, plan) ?? []);
  return faults.length > 0 ? { reason: 'Conflict', faults } : undefined;
}

function takePorts(plan: BalancerPlan, ports: Map<string, Port>): void {
  for (const claim of claimsOf(plan)) {
    const port = ports.get(portName(claim)) ?? new Port(claim);
    ports.set(portName(claim), port);
    port.take(claim, plan);
  }
}

function listenersOn(ports: ReadonlyMap<string, Port>): Listener[] {
  const listeners = [...ports.values()].map((port) => port.listener());
  return listeners.sort((a, b) => a.port - b.port || compareText(a.transport, b.transport));
}

/** The listeners of plans that are known not to clash. */
export function listenersFor(plans: Iterable<BalancerPlan>): Listener[] {
  const ports = new Map<string, Port>();
  for (const plan of oldestFirst(plans, ({ metadata }) => metadata)) takePorts(plan, ports);
  return listenersOn(ports);
}

/** Gives each Balancer, oldest first, the best of its plans that nginx has not refused and no older Balancer is in the way of. */
export function assign(
  verdicts: Iterable<BalancerVerdict>,
  refusalOf: (plan: BalancerPlan) => Refusal | undefined = () => undefined,
): Assignment {
  const ports = new Map<string, Port>();
  const plans = new Map<Key, BalancerPlan>();
  const obstacles = new Map<Key, Problem>();
  for (const { key, resource, plans: candidates } of oldestFirst(verdicts, (verdict) => verdict.resource.metadata)) {
    const chosen = candidates.find((plan) => {
      const refusal = refusalOf(plan);
      const obstacle = clashOf(plan, ports) ?? (refusal && { reason: refusal.reason, faults: [refusal.fault] });
      if (obstacle && plan.metadata.generation === resource.metadata.generation) obstacles.set(key, obstacle);
      return !obstacle;
    });
    if (!chosen) continue;
    plans.set(key, chosen);
    takePorts(chosen, ports);
  }
  return { plans, obstacles, listeners: listenersOn(ports) };
}
