import type { V1Lease } from '@kubernetes/client-node';
import type { Lease, LeaseStore } from '../cluster.js';
import { type ApiClient, isRefusal } from './client.js';
import { apiVersionOf, FIELD_MANAGER, pathOf, type Plain } from './kinds.js';

/** The API server insists on six fractional digits. */
function microTime(time: Date): string {
  return time.toISOString().replace('Z', '000Z');
}

export class KubernetesLease implements LeaseStore {
  readonly #path: string;
  #seen?: Plain<V1Lease>;

  constructor(
    private readonly client: ApiClient,
    namespace: string,
    private readonly name: string,
  ) {
    this.#path = pathOf('Lease', namespace, name);
  }

  async read(timeoutMs: number): Promise<Lease | undefined> {
    return this.#take(await this.client.find<Plain<V1Lease>>(this.#path, { timeoutMs }));
  }

  /** PUT also creates a Lease, and unlike POST it lets RBAC hold the account to this one name. */
  async write(holder: string, durationMs: number, timeoutMs: number): Promise<Lease | undefined> {
    const before = this.#seen?.spec;
    const now = microTime(new Date());
    const acquired = holder !== '' && holder !== before?.holderIdentity;
    const spec = {
      ...before,
      ...(acquired && { acquireTime: now, leaseTransitions: (before?.leaseTransitions ?? -1) + 1 }),
      holderIdentity: holder,
      leaseDurationSeconds: Math.ceil(durationMs / 1000),
      renewTime: now,
    };
    const metadata = { ...this.#seen?.metadata, name: this.name, managedFields: undefined };
    const body = { apiVersion: apiVersionOf('Lease'), kind: 'Lease', metadata, spec };
    try {
      const query = { fieldManager: FIELD_MANAGER };
      return this.#take(await this.client.request<Plain<V1Lease>>('PUT', this.#path, { body, query, timeoutMs }));
    } catch (error) {
      // 422: it was meant to be created, and exists by now.
      if (isRefusal(error, 409) || (isRefusal(error, 422) && !this.#seen)) return undefined;
      throw error;
    }
  }

  #take(lease: Plain<V1Lease> | undefined): Lease | undefined {
    this.#seen = lease;
    if (!lease) return undefined;
    return {
      holder: lease.spec?.holderIdentity ?? '',
      durationMs: (lease.spec?.leaseDurationSeconds ?? 0) * 1000,
      version: lease.metadata?.resourceVersion ?? '',
    };
  }
}
