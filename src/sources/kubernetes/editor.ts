import type { Editor, Kept, KeyPair, ResourceKind, Verb, WriteOptions, Written } from '../../api/editor.js';
import { isRejection, Rejection, tlsData, tlsSecret } from '../../api/editor.js';
import { type Fault, messageOf } from '../../api/fault.js';
import { resourcePatch } from '../../api/merge-patch.js';
import { API_VERSION, GROUP, type Key, keyOf, type Resource, splitKey } from '../../api/resources.js';
import { type ApiClient, ApiError, type Call } from './client.js';
import { argoMark, type Kind, MERGE_PATCH, metadataOnly, pathOf, slimMetadata } from './kinds.js';

const TIMEOUT_MS = 10_000;
/** A status write between the read and the write is no conflict, and is met by reading again. */
const ATTEMPTS = 5;

function faultsOf({ status }: ApiError): Fault[] {
  return (status.details?.causes ?? []).map(({ field = '', message = '' }) => ({
    path: (field.match(/[^.[\]]+/g) ?? []).map((step) => (/^\d+$/.test(step) ? Number(step) : step)),
    message,
  }));
}

function rejectionOf(error: unknown): Rejection {
  if (!(error instanceof ApiError) || error.code >= 429)
    return new Rejection(503, `the Kubernetes API server cannot be asked: ${messageOf(error)}`);
  if (error.code === 401) return new Rejection(401, 'Kubernetes does not accept this token; it may have expired');
  const status = ([403, 404, 409, 413, 422] as const).find((code) => code === error.code) ?? 400;
  return new Rejection(status, error.message, status === 422 ? faultsOf(error) : []);
}

/** One call as the user. Every failure is a Rejection. */
export function ask<Result>(client: ApiClient, method: string, path: string, call: Call = {}): Promise<Result> {
  return client
    .request<Result>(method, path, { timeoutMs: TIMEOUT_MS, ...call })
    .catch((error: unknown) => Promise.reject(rejectionOf(error)));
}

function keptOf({ kind, metadata, spec, status }: Resource): Kept {
  return {
    apiVersion: API_VERSION,
    kind,
    metadata: slimMetadata(metadata),
    spec,
    status,
    ...argoMark(metadata),
  };
}

function pathTo(kind: Kind, key: Key): string {
  const { namespace, name } = splitKey(key);
  return pathOf(kind, namespace, name);
}

function writing({ dryRun }: WriteOptions = {}): Call['query'] {
  return { fieldManager: 'evenkeel-console', fieldValidation: 'Strict', dryRun: dryRun ? 'All' : undefined };
}

/** Makes every call with one user's token, so RBAC, admission and the audit log all see that user. */
export class KubernetesEditor implements Editor {
  /** Kept for as long as this editor is, which is seconds. */
  readonly #decisions = new Map<string, Promise<boolean>>();

  constructor(
    private readonly client: ApiClient,
    readonly user: string | undefined,
  ) {}

  may(verb: Verb, kind: ResourceKind, namespace?: string, name?: string): Promise<boolean> {
    const resourceAttributes = { group: GROUP, resource: `${kind.toLowerCase()}s`, verb, namespace, name };
    const question = JSON.stringify(resourceAttributes);
    const decision = this.#decisions.get(question) ?? this.#review(resourceAttributes);
    this.#decisions.set(question, decision);
    decision.catch(() => this.#decisions.delete(question));
    return decision;
  }

  async read(kind: ResourceKind, key: Key): Promise<Kept> {
    try {
      return keptOf(await ask<Resource>(this.client, 'GET', pathTo(kind, key)));
    } catch (error) {
      throw isRejection(error, 404) ? Rejection.absent(kind, key) : error;
    }
  }

  async create({ kind, metadata, spec }: Written, options?: WriteOptions): Promise<Kept> {
    const call = { body: { apiVersion: API_VERSION, kind, metadata, spec }, query: writing(options) };
    return keptOf(await this.#post<Resource>(kind, keyOf(metadata), call));
  }

  update(kind: ResourceKind, key: Key, change: (current: Kept) => Written, options?: WriteOptions): Promise<Kept> {
    return this.#whileUnchanged(kind, key, change, async (current, wanted) => {
      const patch = resourcePatch(current, wanted);
      const body = { ...patch, metadata: { ...patch.metadata, resourceVersion: current.metadata.resourceVersion } };
      const call = { body, contentType: MERGE_PATCH, query: writing(options) };
      return keptOf(await ask<Resource>(this.client, 'PATCH', pathTo(kind, key), call));
    });
  }

  remove(kind: ResourceKind, key: Key, check: (current: Kept) => void): Promise<void> {
    return this.#whileUnchanged(kind, key, check, async ({ metadata: { uid, resourceVersion } }) => {
      await ask(this.client, 'DELETE', pathTo(kind, key), { body: { preconditions: { uid, resourceVersion } } });
    });
  }

  async storeCertificate(key: Key, pair: KeyPair, replace: boolean): Promise<void> {
    const call = { query: writing(), accept: metadataOnly() };
    const create = (): Promise<unknown> => this.#post('Secret', key, { ...call, body: tlsSecret(key, pair) });
    const patch = { ...call, body: { data: tlsData(pair) }, contentType: MERGE_PATCH };
    const renew = (): Promise<unknown> =>
      ask(this.client, 'PATCH', pathTo('Secret', key), patch).catch((error: unknown) => {
        if (isRejection(error, 404)) return create();
        if (!isRejection(error, 403)) throw error;
        // RBAC answers before the name is looked up, so the Secret may be new and the user allowed to create it.
        return create().catch((refusal: unknown) => Promise.reject(isRejection(refusal, 409) ? error : refusal));
      });
    await (replace ? renew() : create());
  }

  async #post<Result>(kind: Kind, key: Key, call: Call): Promise<Result> {
    try {
      return await ask<Result>(this.client, 'POST', pathOf(kind, splitKey(key).namespace), call);
    } catch (error) {
      if (isRejection(error, 409)) throw Rejection.taken(kind, key);
      if (!isRejection(error, 404)) throw error;
      throw Rejection.invalid([{ path: ['metadata', 'namespace'], message: error.message }]);
    }
  }

  async #review(resourceAttributes: object): Promise<boolean> {
    const path = '/apis/authorization.k8s.io/v1/selfsubjectaccessreviews';
    const body = { spec: { resourceAttributes } };
    return (await ask<{ status: { allowed: boolean } }>(this.client, 'POST', path, { body })).status.allowed;
  }

  async #whileUnchanged<Decision, Result>(
    kind: ResourceKind,
    key: Key,
    decide: (current: Kept) => Decision,
    write: (current: Kept, decision: Decision) => Promise<Result>,
  ): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      const current = await this.read(kind, key);
      const decision = decide(current);
      try {
        return await write(current, decision);
      } catch (error) {
        if (!isRejection(error, 409) || attempt === ATTEMPTS) throw error;
      }
    }
  }
}
