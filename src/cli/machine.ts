import { networkInterfaces } from 'node:os';
import { normaliseIp } from '../api/address.js';
import type { StatusAddress } from '../api/status.js';

function interfaceAddresses(): { address: string; internal: boolean; family: string }[] {
  try {
    return Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  } catch {
    // A sandbox may forbid the netlink socket that this takes.
    return [];
  }
}

export function ownAddresses(): Set<string> {
  return new Set(interfaceAddresses().map(({ address }) => normaliseIp(address)));
}

/** Where clients reach an nginx that listens on `bind`. */
export function reachableAt(bind: string | undefined): StatusAddress[] {
  const outside = interfaceAddresses().find(({ internal, family }) => !internal && family === 'IPv4')?.address;
  const specific = bind === '0.0.0.0' || bind === '::' ? undefined : bind;
  return [{ type: 'IPAddress', value: specific ?? (bind === '::' ? '::1' : (outside ?? '127.0.0.1')) }];
}
