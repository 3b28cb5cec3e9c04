import { createHash } from 'node:crypto';
import type { KubernetesObject, V1OwnerReference } from '@kubernetes/client-node';
import { isRecord } from '../../api/outline.js';
import { Refused } from '../cluster.js';
import { isRefusal } from './client.js';
import { type ApiObject, apiVersionOf, FIELD_MANAGER, isNewer, type Kind, pathOf } from './kinds.js';
import { type ApiConnection, watch } from './watch.js';

const MANAGED_BY = 'app.kubernetes.io/managed-by';
/** Of all that was applied. Comparing with the stored object alone would miss a field that is no longer wanted. */
const DIGEST = 'evenkeel.dev/applied';

/** Whether `actual` has all that `wanted` has. The API server adds fields of its own, in list items too. */
function contains(actual: unknown, wanted: unknown): boolean {
  if (Array.isArray(wanted)) {
    const items: unknown[] = Array.isArray(actual) ? actual : [];
    return wanted.every((item, index) => contains(items[index], item) || items.some((other) => contains(other, item)));
  }
  if (!isRecord(wanted)) return wanted === undefined || actual === wanted;
  return Object.entries(wanted).every(([name, value]) => contains(isRecord(actual) ? actual[name] : undefined, value));
}

/** One object of the install, followed by name, so that RBAC can be held to that name. */
export class NamedObject<Item extends KubernetesObject> {
  current?: Item & ApiObject;

  constructor(
    private readonly connection: ApiConnection,
    private readonly kind: Kind,
    private readonly namespace: string,
    readonly name: string,
  ) {}

  follow(onChange: () => void): Promise<void> {
    const { kind, namespace, name } = this;
    return watch<Item & ApiObject>(
      this.connection,
      { kind, namespace, name, onRelisted: onChange },
      (_key, object, via) => {
        if (object && via === 'watch') this.#takeIfNewer(object);
        else this.current = object;
        onChange();
      },
    );
  }

  /** Has the garbage collector delete a dependent with this object. Undefined once this is gone or going. */
  asOwner(): V1OwnerReference | undefined {
    if (!this.current || this.current.metadata.deletionTimestamp) return undefined;
    return { apiVersion: apiVersionOf(this.kind), kind: this.kind, name: this.name, uid: this.current.metadata.uid };
  }

  /** Applies `wanted` unless it is in place. An object that the controller did not make is never touched. */
  async keep(wanted: Item): Promise<void> {
    const { kind, namespace, name, current } = this;
    if (current && current.metadata.labels?.[MANAGED_BY] !== FIELD_MANAGER) {
      throw new Refused(`${kind} ${namespace}/${name} was not made by Evenkeel; delete it or choose another name`);
    }
    const body = this.#stamped(wanted);
    if (contains(current, body)) return;
    const query = { fieldManager: FIELD_MANAGER, force: 'true' };
    const call = { body: { apiVersion: apiVersionOf(kind), kind, ...body }, query };
    try {
      const applying = { ...call, contentType: 'application/apply-patch+yaml' };
      const path = pathOf(kind, namespace, name);
      const written = await this.connection.client.request<Item & ApiObject>('PATCH', path, applying);
      // Only the watch says what exists. This answer may come after the news that the object is gone.
      if (written.metadata.uid === this.current?.metadata.uid) this.#takeIfNewer(written);
    } catch (error) {
      throw isRefusal(error, 400, 403, 413, 422) ? new Refused(error.message) : error;
    }
  }

  #stamped(wanted: Item): Item {
    const { labels, annotations, ownerReferences } = wanted.metadata ?? {};
    const digest = createHash('sha256').update(JSON.stringify(wanted)).digest('hex').slice(0, 16);
    const metadata = {
      name: this.name,
      labels: { ...labels, [MANAGED_BY]: FIELD_MANAGER },
      annotations: { ...annotations, [DIGEST]: digest },
      ownerReferences,
    };
    return { ...wanted, metadata };
  }

  #takeIfNewer(object: Item & ApiObject): void {
    if (isNewer(object.metadata.resourceVersion, this.current?.metadata.resourceVersion)) this.current = object;
  }
}
