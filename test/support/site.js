import { backendServer, balancer } from './manifests.js';

/** A Balancer for `NAME.test` and one BackendServer for each pool in `backends`. */
export function site(name, spec, backends) {
  const servers = Object.entries(backends).map(([pool, { address }]) =>
    backendServer(`${name}-${pool}`, name, { pool, address }),
  );
  return [balancer(name, { hostnames: [`${name}.test`], ...spec }), ...servers];
}
