import { normaliseName } from '../api/address.js';
import { material, type MaterialOf } from './materials.js';
import type { Pool, Target } from './model.js';

/** How a pool's members are reached over TLS, by traffic and probes alike. */
export interface BackendTls {
  /** Sent as SNI unless it is an IP address, and looked for in the certificate. */
  serverName: string;
  verify: boolean;
  /** Undefined for the system's roots. */
  authority?: { secretName: string; pem: string };
  client?: { secretName: string } & MaterialOf['certificate'];
}

function nameOf(target: Target | undefined): string {
  if (target?.kind === 'service') return `${target.service.split('/').reverse().join('.')}.svc`;
  if (target?.kind === 'name') return target.name;
  return target?.kind === 'ip' ? target.ip : 'localhost';
}

function usesTls({ transport, settings: { backendProtocol, backendTLS } }: Pool): boolean {
  if (transport === 'udp') return false;
  return backendProtocol === undefined ? backendTLS !== undefined : ['HTTPS', 'GRPCS'].includes(backendProtocol);
}

/** Undefined for a pool that is reached in the clear. */
export function backendTlsOf(pool: Pool): BackendTls | undefined {
  if (!usesTls(pool)) return undefined;
  const { verify = true, serverName, caSecretName, clientSecretName } = pool.settings.backendTLS ?? {};
  const name = serverName ?? pool.hostnames.find((each) => !each.startsWith('*')) ?? nameOf(pool.servers[0]?.target);
  const tls: BackendTls = { serverName: normaliseName(name) ?? name, verify };
  if (caSecretName)
    tls.authority = { secretName: caSecretName, pem: material(pool.materials, 'authority', caSecretName) };
  if (clientSecretName) {
    tls.client = { secretName: clientSecretName, ...material(pool.materials, 'certificate', clientSecretName) };
  }
  return tls;
}
