/** Pure: from what a BackendServer points at to its endpoints. */
import { isIP } from 'node:net';
import { joinHostPort, normaliseIp, normaliseName } from '../api/address.js';
import { type FieldPath, show } from '../api/fault.js';
import type { EndpointSlice, Service } from '../api/resources.js';
import type { Snapshot } from '../api/snapshot.js';
import type { Pool, Target } from '../plan/model.js';
import { sortedBy } from '../plan/order.js';
import { forbiddenEndpoint, forbiddenSocket, type Policy } from '../plan/policy.js';
import type { ServerReport } from './reports.js';

export type Place = { host: string; port: number } | { path: string };

export interface Endpoint {
  address: string;
  place: Place;
  /** Kubernetes' word on a pod. Every other endpoint is ready. */
  condition: 'ready' | 'terminating' | 'notReady';
}

export interface Discovery {
  /** Sorted by address, each once. */
  endpoints: readonly Endpoint[];
  unresolved?: ServerReport['unresolved'];
  /** A name awaits its first answer. */
  pending?: boolean;
}

/** What is known of a DNS name. Undefined before the first answer. */
export type Lookup = (name: string) => { hosts: readonly string[]; error?: string; pending?: boolean } | undefined;

export interface World {
  snapshot: Snapshot;
  policy: Policy;
  lookup: Lookup;
}

type Search = World & { pool: Pick<Pool, 'transport' | 'port'> };
type ServiceTarget = Extract<Target, { kind: 'service' }>;
type Found = { host: string; port: number; condition: Endpoint['condition'] };

const ADDRESS = ['spec', 'address'];
const SERVICE_NAME = ['spec', 'service', 'name'];
const RANK = { ready: 0, terminating: 1, notReady: 2 };

function nowhere(reason: string, path: FieldPath, message: string): Discovery {
  return { endpoints: [], unresolved: { reason, fault: { path, message } } };
}

/** Applies the policy. An endpoint that is listed twice, as while it moves between slices, counts at its best. */
function admitted(found: readonly Found[], { policy, pool }: Search, path: FieldPath): Discovery {
  const endpoints = new Map<string, Endpoint>();
  const refusals: string[] = [];
  for (const { host, port, condition } of found) {
    const refusal = isIP(host) ? forbiddenEndpoint(policy, host, port, pool.port) : undefined;
    const address = joinHostPort(host, port);
    const other = endpoints.get(address);
    if (refusal) refusals.push(refusal);
    else if (!other || RANK[condition] < RANK[other.condition]) {
      endpoints.set(address, { address, place: { host, port }, condition });
    }
  }
  const [message] = refusals.sort();
  return {
    ...(message && nowhere('ForbiddenAddress', path, message)),
    endpoints: sortedBy(endpoints.values(), ({ address }) => address),
  };
}

function ofName(name: string, port: number, search: Search, path: FieldPath): Discovery {
  const answer = search.lookup(name);
  if (!answer) return { endpoints: [], pending: true };
  if (answer.hosts.length === 0) return nowhere('NameNotResolved', path, `${name} ${answer.error ?? 'has no address'}`);
  const found = answer.hosts.map((host): Found => ({ host, port, condition: 'ready' }));
  return { ...admitted(found, search, path), pending: answer.pending };
}

function ofExternalName(externalName: string, port: number, search: Search): Discovery {
  if (isAddress(externalName)) {
    return admitted([{ host: normaliseIp(externalName), port, condition: 'ready' }], search, SERVICE_NAME);
  }
  const name = normaliseName(externalName);
  if (name !== undefined) return ofName(`${name}.`, port, search, SERVICE_NAME);
  return nowhere('NameNotResolved', SERVICE_NAME, `its externalName ${show(externalName)} is no DNS name; correct it`);
}

function isAddress(text: string): boolean {
  return isIP(text) !== 0 && !text.includes('%');
}

/** A dual-stack Service lists each pod once per family. It is used once, in the Service's primary family. */
function ofSlices(
  slices: readonly EndpointSlice[],
  service: Service,
  portIn: (slice: EndpointSlice) => number | undefined,
): Found[] {
  const family = service.ipFamilies?.[0] ?? 'IPv4';
  const usable = slices.flatMap((slice) => {
    const port = portIn(slice);
    return port !== undefined && port >= 1 && port <= 65_535 ? [{ ...slice, port }] : [];
  });
  const primary = usable.filter(({ addressType }) => addressType === family);
  const listed = new Set(primary.flatMap(({ endpoints }) => endpoints.flatMap(({ target }) => target ?? [])));
  return usable.flatMap(({ addressType, endpoints, port }) =>
    endpoints
      .filter(({ address, target }) => isAddress(address) && (addressType === family || !listed.has(target ?? '')))
      .map(({ address, ready, serving, terminating }): Found => {
        const condition = terminating ? (serving ? 'terminating' : 'notReady') : ready ? 'ready' : 'notReady';
        return { host: normaliseIp(address), port, condition };
      }),
  );
}

function ofService({ service: key, port }: ServiceTarget, search: Search): Discovery {
  const service = search.snapshot.service(key);
  if (!service)
    return nowhere('ServiceNotFound', SERVICE_NAME, `there is no Service ${key}; create it or fix the name`);
  const protocol = search.pool.transport === 'udp' ? 'UDP' : 'TCP';
  const ports = service.ports.filter((each) => each.protocol === protocol);
  const declared = ports.find((each) => each.name === port || each.port === port);
  // ExternalName and headless Services need not declare their ports.
  const unproxied = service.externalName !== undefined || service.headless || service.ports.length === 0;
  const free = typeof port === 'number' && unproxied;
  const number = declared?.port ?? (free ? port : undefined);
  if (number === undefined) {
    const names = ports.map((each) => (each.name ? `${each.name} (${each.port})` : each.port)).join(', ');
    const fix = names ? `use one of ${names}` : 'add one';
    return nowhere(
      'PortNotFound',
      ['spec', 'service', 'port'],
      `Service ${key} has no ${protocol} port ${port}; ${fix}`,
    );
  }
  if (service.externalName !== undefined) return ofExternalName(service.externalName, number, search);
  const portIn = (slice: EndpointSlice): number | undefined =>
    declared ? slice.ports.find((each) => each.name === declared.name && each.protocol === protocol)?.port : number;
  return admitted(ofSlices(search.snapshot.endpointSlices(key), service, portIn), search, SERVICE_NAME);
}

export function discover(target: Target, pool: Search['pool'], world: World): Discovery {
  const search = { ...world, pool };
  switch (target.kind) {
    case 'ip':
      return admitted([{ host: target.ip, port: target.port, condition: 'ready' }], search, ADDRESS);
    case 'name':
      return ofName(target.name, target.port, search, ADDRESS);
    case 'service':
      return ofService(target, search);
    case 'unix': {
      const { path } = target;
      const refusal = forbiddenSocket(search.policy, path);
      if (refusal) return nowhere('ForbiddenAddress', ADDRESS, refusal);
      return { endpoints: [{ address: `unix:${path}`, place: { path }, condition: 'ready' }] };
    }
  }
}
