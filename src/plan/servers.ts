import { parseAddress } from '../api/address.js';
import { type BackendServerSpec, parseBackendServerSpec } from '../api/backend-server.js';
import { isRecord } from '../api/outline.js';
import type { Parsed } from '../api/parse.js';
import { type BackendServer, type Key, keyOf } from '../api/resources.js';
import type { LastGood, Problem } from './model.js';
import { forbiddenEndpoint, forbiddenSocket, type Policy } from './policy.js';

/** The verdict on a BackendServer by itself. */
export interface ServerVerdict {
  key: Key;
  resource: BackendServer;
  /** The Balancer that it belongs to, as far as a broken spec tells. */
  balancer?: Key;
  /** The spec in effect: the present one, or else the last good one. */
  spec?: BackendServerSpec;
  /** What is wrong with the present spec. */
  invalid?: Problem;
}

/** An address without a port is checked again, as every endpoint is, once the port is known. */
function forbidden(spec: BackendServerSpec, policy: Policy): string | undefined {
  const address = spec.address === undefined ? undefined : parseAddress(spec.address);
  if (address?.kind === 'unix') return forbiddenSocket(policy, address.path);
  return address?.kind === 'ip' ? forbiddenEndpoint(policy, address.ip, address.port ?? 0) : undefined;
}

function check(written: unknown, policy: Policy): Parsed<BackendServerSpec> {
  const parsed = parseBackendServerSpec(written);
  const message = parsed.value && forbidden(parsed.value, policy);
  return message ? { faults: [{ path: ['spec', 'address'], message }] } : parsed;
}

function writtenBalancerName(spec: unknown): string | undefined {
  const name = isRecord(spec) && isRecord(spec.balancerRef) ? spec.balancerRef.name : undefined;
  return typeof name === 'string' ? name : undefined;
}

export function unreadableProblem(message: string | undefined): Problem | undefined {
  return message === undefined ? undefined : { reason: 'Unreadable', faults: [{ path: [], message }] };
}

export function judgeServer(resource: BackendServer, lastGood: LastGood | undefined, policy: Policy): ServerVerdict {
  const { metadata } = resource;
  const { value, faults } = check(resource.spec, policy);
  const spec = value ?? (lastGood?.uid === metadata.uid ? check(lastGood.spec, policy).value : undefined);
  const name = spec?.balancerRef.name ?? writtenBalancerName(resource.spec);
  return {
    key: keyOf(metadata),
    resource,
    balancer: name === undefined ? undefined : keyOf({ namespace: metadata.namespace, name }),
    spec,
    invalid: unreadableProblem(resource.unreadable) ?? (faults && { reason: 'InvalidSpec', faults }),
  };
}
