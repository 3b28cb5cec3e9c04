/** One form may write a Secret, a Balancer and BackendServers. All is checked before the first of them is stored. */
import { parseBackendServerSpec } from '../../../api/backend-server.js';
import { isRejection, type Kept, type KeyPair, Rejection, type WriteOptions } from '../../../api/editor.js';
import type { Fault } from '../../../api/fault.js';
import { textAt } from '../../../api/written.js';
import { checkManifest, classField, manifestOf, requireVersion } from '../../manifest.js';
import { create, type Named, requireRight, storeCertificate, update } from '../../operations.js';
import type { Visit } from '../../parts.js';
import { balancerFromForm, CERTIFICATE, endsTls, IDENTITY, KEY, SECRET, SERVERS } from './balancer.js';
import { applyFields, withValue, wordsIn } from './fields.js';
import type { Values } from './posted.js';
import { freeNames } from './server.js';

const MAX_SERVERS = 50;

function hasPasted(values: Values): boolean {
  return [CERTIFICATE, KEY].some(({ name }) => values.get(name)?.trim());
}

/** Runs every check, so that the form shows all its faults at once. */
function requireAll(...checks: (() => unknown)[]): void {
  const faults = checks.flatMap((check) => {
    try {
      check();
      return [];
    } catch (error) {
      if (isRejection(error, 422) && error.faults.length > 0) return error.faults;
      throw error;
    }
  });
  if (faults.length > 0) throw Rejection.invalid(faults);
}

function blame({ path }: Pick<Fault, 'path'>, message: string): Rejection {
  return Rejection.invalid([{ path, message }]);
}

/** One file may hold both the chain and the key. */
function pairOf({ readers }: Visit, manifest: unknown, values: Values): KeyPair | undefined {
  if (!endsTls(manifest) || !hasPasted(values)) return undefined;
  const chain = values.get(CERTIFICATE.name) ?? '';
  const key = values.get(KEY.name)?.trim() || chain;
  if (chain.trim() !== '' && !key.includes('PRIVATE KEY'))
    throw blame(KEY, 'paste the private key, as PEM, or choose its file');
  return readers.keyPair(chain, key);
}

function manifestFrom(visit: Visit, before: unknown, values: Values, more?: (manifest: unknown) => void): unknown {
  let manifest = balancerFromForm(before, values);
  const unnamed = endsTls(manifest) && textAt(manifest, ...SECRET.path) === undefined;
  const stem = /^[a-z0-9][a-z0-9.-]{0,248}/.exec(textAt(manifest, 'metadata', 'name') ?? '')?.[0] ?? 'unnamed';
  if (unnamed) manifest = withValue(manifest, SECRET.path, `${stem}-tls`);
  requireAll(
    () => checkManifest(visit, 'Balancer', manifest, {}),
    () => pairOf(visit, manifest, values),
    () => {
      if (unnamed && !hasPasted(values))
        throw blame(CERTIFICATE, 'paste a certificate and its key, or name a Secret below');
    },
    () => more?.(manifest),
  );
  return manifest;
}

/** Only the Secret that the Balancer already uses is ever replaced. */
async function storePair(visit: Visit, before: unknown, manifest: unknown, values: Values): Promise<void> {
  const pair = pairOf(visit, manifest, values);
  if (!pair) return;
  const secret = {
    namespace: textAt(manifest, 'metadata', 'namespace') ?? 'default',
    name: textAt(manifest, ...SECRET.path) ?? '',
  };
  try {
    await storeCertificate(visit, secret, pair, textAt(before, ...SECRET.path) === secret.name);
  } catch (error) {
    if (!isRejection(error, 403, 409, 422)) throw error;
    throw blame(
      SECRET,
      error.message.replace('choose another name', 'choose another name, or paste nothing to use it as it is'),
    );
  }
}

function serversFrom(visit: Visit, manifest: unknown, values: Values): object[] {
  const targets = wordsIn(values.get(SERVERS.name));
  if (targets.length > MAX_SERVERS)
    throw blame(SERVERS, `give at most ${MAX_SERVERS} here, and add the rest afterwards`);
  const [name = '', namespace = 'default'] = IDENTITY.map(({ path }) => textAt(manifest, ...path));
  const names = freeNames(visit, { namespace, name }, targets.length);
  return targets.map((target, index) => {
    const [, service, port = ''] = /^service\/([^:]*):?(.*)$/.exec(target) ?? [];
    const place =
      service === undefined
        ? { address: target }
        : { service: { name: service, port: /^\d+$/.test(port) ? Number(port) : port } };
    const fault = parseBackendServerSpec({ balancerRef: { name: 'any' }, ...place }).faults?.[0];
    if (fault)
      throw blame(SERVERS, service === undefined ? `each ${fault.message}` : `write a Service as service/NAME:PORT`);
    return {
      metadata: { name: names[index], namespace },
      spec: { balancerRef: { name }, ...place },
    };
  });
}

export async function createBalancer(visit: Visit, values: Values): Promise<Kept> {
  const blank = applyFields({ metadata: {}, spec: classField(visit) }, IDENTITY, values);
  const manifest = manifestFrom(visit, blank, values, (draft) => serversFrom(visit, draft, values));
  const servers = serversFrom(visit, manifest, values);
  const { metadata } = await create(visit, 'Balancer', manifest, {}, { dryRun: true });
  if (servers.length > 0) await requireRight(visit, 'create', 'BackendServer', { namespace: metadata.namespace });
  await storePair(visit, blank, manifest, values);
  const balancer = await create(visit, 'Balancer', manifest, {});
  const outcomes = await Promise.allSettled(servers.map((server) => create(visit, 'BackendServer', server, {})));
  const failure = outcomes.find((outcome) => outcome.status === 'rejected');
  if (failure) throw new PartlyCreated(balancer, failure.reason);
  return balancer;
}

/** The Balancer is there, so sending the form again would not help. */
export class PartlyCreated extends Error {
  constructor(
    readonly balancer: Kept,
    cause: unknown,
  ) {
    super('a BackendServer could not be created', { cause });
  }
}

export async function updateBalancer(visit: Visit, named: Named, values: Values): Promise<Kept> {
  let [before, manifest]: unknown[] = [];
  const save = (options?: WriteOptions): Promise<Kept> =>
    update(
      visit,
      'Balancer',
      named,
      (current) => {
        requireVersion(current, values.get('version') ?? '');
        before = manifestOf(current);
        return (manifest = manifestFrom(visit, before, values));
      },
      options,
    );
  if (hasPasted(values)) {
    await save({ dryRun: true });
    await storePair(visit, before, manifest, values);
  }
  return save();
}
