import type { Address } from '../api/address.js';
import type { Availability } from '../api/backend-server.js';
import type { BalancerSpec } from '../api/balancer.js';
import type { Fault } from '../api/fault.js';
import type { Protocol } from '../api/protocols.js';
import type { Key, Metadata } from '../api/resources.js';
import type { PoolSettings } from '../api/settings/pool.js';
import type { RouteSpec } from '../api/settings/routes.js';
import type { Materials } from './materials.js';

/** What a BackendServer points at. The default port has been applied. */
export type Target = Required<Address> | { kind: 'service'; service: Key; port: number | string };

/** A BackendServer as a part of its pool. */
export interface PoolServer {
  key: Key;
  target: Target;
  weight: number;
  availability: Availability;
  maxConnections: number;
  maxFails: number;
  failTimeout: string;
  route?: string;
}

export interface Pool {
  /** A DNS label that is unique in the install and the same on every replica and after every restart. */
  id: string;
  balancer: Key;
  name: string;
  /** What the pool carries: requests, or the connections or datagrams of a stream. */
  transport: 'http' | 'tcp' | 'udp';
  /** The Balancer's settings, overridden by those in `pools[]`. */
  settings: PoolSettings;
  /** The Balancer's port. */
  port: number;
  /** The Balancer's hostnames. */
  hostnames: readonly string[];
  /** The Balancer's materials. */
  materials: Materials;
  /** Sorted by key. */
  servers: readonly PoolServer[];
}

export interface Route {
  /** The place in `spec.routes`. Undefined for the route that takes what no other matches. */
  index?: number;
  /** With the path in its canonical form. */
  spec: RouteSpec;
  /** The name of the pool that gets the requests, if any does. */
  pool?: string;
}

/** One version of a Balancer that could be served, with all that it refers to resolved. */
export interface BalancerPlan {
  key: Key;
  /** Letters and digits, derived from `key`: safe in any name in nginx or on disk. */
  id: string;
  /** `generation` is that of `spec`, which may be the last good one. */
  metadata: Pick<Metadata, 'namespace' | 'name' | 'uid' | 'generation' | 'creationTimestamp'>;
  /** Changes with the spec and the materials, but not with BackendServers. */
  digest: string;
  spec: BalancerSpec;
  /** `spec` as the user wrote it, to be kept as the last good version. */
  written: unknown;
  port: number;
  /** Normalised, sorted and without repeats. Empty for the port's catch-all. */
  hostnames: readonly string[];
  /** A Secret is missing. The Balancer keeps its hostnames and port from others, and serves nobody. */
  closed: boolean;
  /** In the order in which they are tried. The last one matches everything. */
  routes: readonly Route[];
  /** Sorted by name. */
  pools: readonly Pool[];
  /** The names of the pools that need a member for the Balancer to be Ready. */
  requiredPools: readonly string[];
  materials: Materials;
}

/** A port that nginx listens on. */
export interface Listener {
  transport: 'tcp' | 'udp';
  port: number;
  /** As what the Balancers on it are carried there, sorted. */
  protocols: readonly Protocol[];
  /** The Balancer that has no hostnames. */
  catchAll?: Key;
  /** Whether a stream has to be told apart from other traffic by the name in the TLS handshake. */
  routesBySni: boolean;
  /** The last Balancer whose arrival asked more of that routing. It gives way if nginx cannot do it. */
  routedFor?: Key;
  /** Whether each connection starts with a PROXY protocol header. */
  proxyProtocol: boolean;
  /** For each Balancer that sends such a header on, a number from 1 to 65,534 that no other has on this port. */
  senders: Readonly<Record<Key, number>>;
}

/** All the structure that nginx is to serve. */
export interface Revision {
  /** Sorted by key. */
  balancers: readonly BalancerPlan[];
  /** Sorted by port. */
  listeners: readonly Listener[];
}

/** Why a version of a Balancer that passed validation cannot be served by this nginx. */
export interface Refusal {
  plan: BalancerPlan;
  /** `PortUnavailable` can end by itself. The others need another spec or nginx. Only publishing has `TooLarge`. */
  reason: 'RefusedByNginx' | 'UnsupportedByNginx' | 'PortUnavailable' | 'TooLarge';
  fault: Fault;
}

/** What keeps a condition from holding. */
export interface Problem {
  /** One CamelCase word. */
  reason: string;
  faults: readonly Fault[];
}

/** The last version of a resource that nginx served. */
export interface LastGood {
  uid: string;
  generation: number;
  spec: unknown;
  materials?: Materials;
}

/** Says why a Balancer is to be left out of a config, from the size of its part and the paths of its files. */
export type Objection = (part: { bytes: number; paths: readonly string[] }) => Omit<Refusal, 'plan'> | undefined;
