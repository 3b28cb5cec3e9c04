import ipaddr from 'ipaddr.js';

/** What the operator allows resources to do. */
export interface Policy {
  /** Loopback, link-local and `unix:` backends. */
  allowLocalBackends: boolean;
  /** Ports on this machine that belong to Evenkeel: never a Balancer's, and never a backend's. */
  ownPorts: ReadonlySet<number>;
  /** This machine's addresses beside loopback, normalised. */
  ownAddresses: ReadonlySet<string>;
  /** The address that Balancers listen on, or `all`. Undefined offline. */
  listensOn?: string;
  /** Folders whose sockets belong to Evenkeel. */
  ownFolders: readonly string[];
}

const ALLOW = 'the operator can allow it with --allow-local-backends';

/** Why `ip` and `port` may not be a backend, of the Balancer on `balancerPort` if given, or undefined if they may. */
export function forbiddenEndpoint(policy: Policy, ip: string, port: number, balancerPort?: number): string | undefined {
  const address = ipaddr.process(ip);
  const range = address.range();
  const loopback = range === 'loopback' || range === 'unspecified';
  const local = (): boolean => loopback || policy.ownAddresses.has(address.toString());
  if (policy.ownPorts.has(port) && local()) return `port ${port} of ${ip} is Evenkeel's own and cannot be a backend`;
  if (port === balancerPort && (policy.listensOn === 'all' ? local() : policy.listensOn === address.toString())) {
    return `port ${port} of ${ip} is where the Balancer itself listens, so traffic would go round; give the backend's own port`;
  }
  if (policy.allowLocalBackends || !(loopback || range === 'linkLocal')) return undefined;
  return `${ip} is a ${loopback ? 'loopback' : 'link-local'} address; ${ALLOW}`;
}

/** Why the socket at `path` may not be a backend, or undefined if it may. */
export function forbiddenSocket(policy: Policy, path: string): string | undefined {
  if (!policy.allowLocalBackends) return `unix:${path} is a local socket; ${ALLOW}`;
  if (/\/\.{0,2}\//.test(path) || path.startsWith('/proc/'))
    return `unix:${path} must be a plain path, without "..", "." or /proc`;
  const own = policy.ownFolders.some((folder) => path.startsWith(`${folder}/`));
  return own ? `unix:${path} is Evenkeel's own and cannot be a backend` : undefined;
}
