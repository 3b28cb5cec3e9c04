import { Resolver as DnsResolver } from 'node:dns/promises';
import { isIPv4 } from 'node:net';
import { normaliseIp } from '../../api/address.js';
import { readSystem, searchOrder, type System } from './system.js';

export interface ResolverOptions {
  resolver: readonly string[];
  /** A duration that replaces every TTL. */
  resolverValid?: string;
  resolverIpv4Only: boolean;
  /** In place of /etc/hosts and /etc/resolv.conf. */
  hostsFile?: string;
  resolvConf?: string;
}

export interface Resolution {
  /** Sorted. After a failure, these include the addresses from before. */
  hosts: readonly string[];
  /** The name in the search order that gave the addresses. */
  source?: string;
  /** Seconds. Undefined when the answer did not come from DNS. */
  ttl?: number;
  /** The code of a failure that says nothing about the name, such as a timeout. */
  failure?: string;
}

const SYSTEM_MS = 2000;
const NO_SUCH_NAME = new Set(['ENOTFOUND', 'ENODATA', 'EBADNAME']);

/** Looks names up as other programs on the machine do, but with TTLs, and without blocking Node's thread pool. */
export class Resolver {
  #system: { at: number; value: Promise<System> } | undefined;
  #dns: { servers: string; client: DnsResolver } | undefined;

  constructor(private readonly options: ResolverOptions) {}

  /** Never rejects. `before` is what the name stood for until now. */
  async resolve(name: string, before: Pick<Resolution, 'hosts' | 'source'>): Promise<Resolution> {
    const system = await this.#readSystem();
    const listed = this.#usable(system.hosts.get(name.replace(/\.$/, '')) ?? [], system);
    if (listed.length > 0) return { hosts: listed };
    let failure: string | undefined;
    const candidates = searchOrder(name, system);
    const source = candidates.find((candidate) => candidate === before.source);
    for (const candidate of candidates) {
      // A search domain that fails for good must not keep the name that has been answering from being asked.
      const known = source === undefined || source === candidate ? before.hosts : [];
      const families = this.options.resolverIpv4Only ? ([4] as const) : ([4, 6] as const);
      const answers = await Promise.all(families.map((family) => this.#query(candidate, family, known, system)));
      const found = answers.flatMap((answer) => answer.hosts);
      const failed = answers.find((answer) => answer.failure)?.failure;
      const ttl = Math.min(...answers.map((answer) => answer.ttl ?? Infinity));
      // Going on after a failure could swap a working name for another one further down the search list.
      if (failed && known.length > 0 && ttl === Infinity) return { hosts: known, source, failure: failed };
      if (found.length > 0) return { hosts: this.#usable(found, system), source: candidate, ttl };
      failure ??= failed;
    }
    return { hosts: [], failure };
  }

  cancel(): void {
    this.#dns?.client.cancel();
  }

  async #query(name: string, family: 4 | 6, known: readonly string[], system: System): Promise<Resolution> {
    try {
      const client = this.#client(system);
      const records = await (family === 4
        ? client.resolve4(name, { ttl: true })
        : client.resolve6(name, { ttl: true }));
      const ttl = records.reduce((least, record) => Math.min(least, record.ttl), Infinity);
      return { hosts: records.map(({ address }) => normaliseIp(address)), ttl };
    } catch (error) {
      const { code = 'EUNKNOWN' } = error as NodeJS.ErrnoException;
      if (NO_SUCH_NAME.has(code)) return { hosts: [] };
      return { hosts: known.filter((host) => isIPv4(host) === (family === 4)), failure: code };
    }
  }

  /** Leaves out IPv6 addresses that this machine cannot reach, unless there are no others. */
  #usable(hosts: readonly string[], { ipv6 }: System): string[] {
    const all = [...new Set(hosts)].filter((host) => isIPv4(host) || !this.options.resolverIpv4Only).sort();
    const reachable = all.filter((host) => isIPv4(host) || (host === '::1' ? ipv6.loopback : ipv6.routed));
    return reachable.length > 0 ? reachable : all;
  }

  #client({ servers }: System): DnsResolver {
    if (this.#dns?.servers === servers) return this.#dns.client;
    const client = new DnsResolver({ timeout: 1000, tries: 2 });
    if (this.options.resolver.length > 0) client.setServers(this.options.resolver);
    this.#dns = { servers, client };
    return client;
  }

  #readSystem(): Promise<System> {
    const at = performance.now();
    if (!this.#system || at - this.#system.at > SYSTEM_MS) {
      this.#system = { at, value: readSystem(this.options.hostsFile, this.options.resolvConf) };
    }
    return this.#system.value;
  }
}
