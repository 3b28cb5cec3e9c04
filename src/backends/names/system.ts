/** What the machine says about names, beside DNS. Node's resolver reads neither the hosts file nor search domains. */
import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import { normaliseIp } from '../../api/address.js';

export interface System {
  hosts: ReadonlyMap<string, readonly string[]>;
  search: readonly string[];
  ndots: number;
  /** Changes when the machine's DNS servers do. */
  servers: string;
  /** Whether the machine has ::1, and an IPv6 address from which other machines can be reached. */
  ipv6: { loopback: boolean; routed: boolean };
}

function rows(text: string): string[][] {
  return text.split('\n').map((row) =>
    row
      .replace(/[#;].*/, '')
      .trim()
      .toLowerCase()
      .split(/\s+/),
  );
}

function parseHosts(text: string): Map<string, string[]> {
  const hosts = new Map<string, string[]>();
  for (const [ip = '', ...names] of rows(text)) {
    if (!isIP(ip) || ip.includes('%')) continue;
    for (const name of names) hosts.set(name, [...(hosts.get(name) ?? []), normaliseIp(ip)]);
  }
  return hosts;
}

export function parseResolvConf(text: string): Pick<System, 'search' | 'ndots' | 'servers'> {
  const result = { search: [] as string[], ndots: 1, servers: '' };
  for (const [keyword, ...values] of rows(text)) {
    if (keyword === 'nameserver') result.servers += `${values[0]} `;
    if (keyword === 'search' || keyword === 'domain') {
      result.search = values.map((domain) => domain.replace(/\.$/, '')).filter(Boolean);
    }
    const ndots = keyword === 'options' && values.findLast((option) => /^ndots:\d+$/.test(option));
    if (ndots) result.ndots = Number(ndots.slice(6));
  }
  return result;
}

/** The names to try for `name`, in the order of resolv.conf(5). */
export function searchOrder(name: string, { search, ndots }: System): string[] {
  if (name.endsWith('.')) return [name.slice(0, -1)];
  const longer = search.map((domain) => `${name}.${domain}`).filter(({ length }) => length <= 253);
  return name.split('.').length > ndots ? [name, ...longer] : [...longer, name];
}

function ipv6Support(): System['ipv6'] {
  try {
    const own = Object.values(networkInterfaces()).flatMap((entries = []) => entries.map(({ address }) => address));
    return { loopback: own.includes('::1'), routed: own.some((ip) => isIP(ip) === 6 && !/^(::1$|fe80:)/.test(ip)) };
  } catch {
    return { loopback: true, routed: true };
  }
}

export async function readSystem(hostsFile = '/etc/hosts', resolvConf = '/etc/resolv.conf'): Promise<System> {
  const read = (file: string): Promise<string> => readFile(file, 'utf8').catch(() => '');
  const [hosts, config] = await Promise.all([read(hostsFile), read(resolvConf)]);
  return { hosts: parseHosts(hosts), ...parseResolvConf(config), ipv6: ipv6Support() };
}
