/** How a person's changes reach the place where resources are kept. The controller itself never writes a spec. */
import { type Fault, formatFaults } from './fault.js';
import { type Key, type Metadata, type Resource, splitKey } from './resources.js';

export type ResourceKind = Resource['kind'];

/** Named after the Kubernetes verbs that each takes. */
export type Verb = 'get' | 'list' | 'create' | 'patch' | 'delete';

/** The parts of a resource that its author writes. */
export interface Written {
  kind: ResourceKind;
  metadata: Pick<Metadata, 'namespace' | 'name' | 'labels' | 'annotations'>;
  spec: unknown;
}

export type Kept = Resource & {
  /** In a folder: `file:line`. */
  place?: string;
};

/** PEM. */
export interface KeyPair {
  chain: string;
  key: string;
}

export interface WriteOptions {
  /** Refuse what the write would refuse, and store nothing. */
  dryRun?: boolean;
}

/** A refusal that is fit to show to the user. `status` is the HTTP status that stands for it. */
export class Rejection extends Error {
  constructor(
    readonly status: 400 | 401 | 403 | 404 | 405 | 409 | 413 | 415 | 422 | 428 | 502 | 503,
    message: string,
    readonly faults: readonly Fault[] = [],
  ) {
    super(message);
  }

  static invalid(faults: readonly Fault[]): Rejection {
    return new Rejection(422, formatFaults(faults), faults);
  }

  static absent(kind: string, key: Key): Rejection {
    return new Rejection(404, `${kind} ${key} does not exist`);
  }

  static taken(kind: string, key: Key): Rejection {
    const message = `${kind} ${key} exists already; choose another name`;
    return new Rejection(409, message, [{ path: ['metadata', 'name'], message }]);
  }
}

export function isRejection(error: unknown, ...statuses: Rejection['status'][]): error is Rejection {
  return error instanceof Rejection && (statuses.length === 0 || statuses.includes(error.status));
}

/** Acts for one user, with that user's rights. Every refusal is a Rejection. */
export interface Editor {
  /** Undefined where users have no names. */
  readonly user?: string;
  /** Without a namespace, it asks about all of them. */
  may(verb: Verb, kind: ResourceKind, namespace?: string, name?: string): Promise<boolean>;
  read(kind: ResourceKind, key: Key): Promise<Kept>;
  create(written: Written, options?: WriteOptions): Promise<Kept>;
  /** Stores what `change` makes of the resource, and only if that is still as `change` saw it. */
  update(kind: ResourceKind, key: Key, change: (current: Kept) => Written, options?: WriteOptions): Promise<Kept>;
  /** `check` sees what is about to go, and throws to keep it. */
  remove(kind: ResourceKind, key: Key, check: (current: Kept) => void): Promise<void>;
  /** Creates a TLS Secret. With `replace`, one that exists gets the pair and keeps its other keys. */
  storeCertificate(key: Key, pair: KeyPair, replace: boolean): Promise<void>;
}

/** Rejects with 401 unless the token, or its absence, is good enough. */
export type SignIn = (token: string | undefined) => Promise<Editor>;

export function tlsData({ chain, key }: KeyPair): Record<string, string> {
  return { 'tls.crt': Buffer.from(chain).toString('base64'), 'tls.key': Buffer.from(key).toString('base64') };
}

export function tlsSecret(key: Key, pair: KeyPair): Record<string, unknown> {
  const { namespace, name } = splitKey(key);
  const metadata = { name, namespace };
  return { apiVersion: 'v1', kind: 'Secret', metadata, type: 'kubernetes.io/tls', data: tlsData(pair) };
}
