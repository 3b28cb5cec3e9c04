import { randomBytes } from 'node:crypto';
import type { V1EndpointSlice, V1Secret, V1Service } from '@kubernetes/client-node';
import type { Key } from '../../api/resources.js';
import { type Peer, type PeerDirectory, Refused } from '../cluster.js';
import { SERVICE_LABEL } from '../objects.js';
import type { ApiObject } from './kinds.js';
import { NamedObject } from './named-object.js';
import { type ApiConnection, watch } from './watch.js';

const PORT_NAME = 'probes';

interface Replica extends Peer {
  terminating: boolean;
}

function replicasOf({ ports, endpoints }: V1EndpointSlice): Replica[] {
  const port = ports?.find(({ name }) => name === PORT_NAME)?.port;
  return (endpoints ?? []).flatMap(({ addresses: [host], conditions, targetRef }) => {
    if (port === undefined || host === undefined) return [];
    const [ready, terminating] = [conditions?.ready !== false, conditions?.terminating === true];
    return [{ name: targetRef?.name ?? host, host, port, ready, terminating }];
  });
}

/** The replicas are the endpoints of a Service. Their key is in the Secret of the same name, which that Service owns. */
export class KubernetesPeerDirectory implements PeerDirectory {
  readonly #slices = new Map<Key, Replica[]>();
  readonly #service: NamedObject<V1Service>;
  readonly #secret: NamedObject<V1Secret>;

  constructor(
    private readonly connection: ApiConnection,
    private readonly namespace: string,
    private readonly service: string,
    private readonly ownName: string,
  ) {
    this.#service = new NamedObject(connection, 'Service', namespace, service);
    this.#secret = new NamedObject(connection, 'Secret', namespace, service);
  }

  async follow(onChange: () => void): Promise<void> {
    const labelSelector = `${SERVICE_LABEL}=${this.service}`;
    const watched = { kind: 'EndpointSlice', namespace: this.namespace, labelSelector } as const;
    const slices = watch<V1EndpointSlice & ApiObject>(this.connection, watched, (key, slice) => {
      if (slice) this.#slices.set(key, replicasOf(slice));
      else this.#slices.delete(key);
      onChange();
    });
    await Promise.all([slices, this.#service.follow(onChange), this.#secret.follow(onChange)]);
  }

  peers(): Peer[] {
    // A pod is listed twice while it moves between slices.
    const byName = new Map(this.#replicas().map((replica) => [replica.name, replica]));
    byName.delete(this.ownName);
    return [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  leaving(): boolean {
    return this.#replicas().some(({ name, terminating }) => name === this.ownName && terminating);
  }

  key(): Buffer | undefined {
    const key = this.#secret.current?.data?.key;
    return key ? Buffer.from(key, 'base64') : undefined;
  }

  /** The Secret is immutable, so of two replicas that make it at once the second is refused and takes the first's. */
  async keepKey(): Promise<void> {
    if (this.key()) return;
    const owner = this.#service.asOwner();
    if (!owner) throw new Refused(`Service ${this.namespace}/${this.service} does not exist`);
    const data = { key: randomBytes(32).toString('base64') };
    await this.#secret.keep({ metadata: { ownerReferences: [owner] }, immutable: true, data });
  }

  #replicas(): Replica[] {
    return [...this.#slices.values()].flat();
  }
}
