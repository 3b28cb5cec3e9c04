import type { Context } from 'hono';
import type { Resource } from '../../api/resources.js';
import { balancerNameOf } from '../../api/written.js';
import { type Named, namedIn } from '../operations.js';

export const HOME = '/balancers';

/** Stands for a BackendServer called "new", whose own path is that of the form. No name has a "_". */
const NAMED_NEW = '_new';

export function resourceIn(context: Context): Named {
  const { namespace, name } = namedIn(context);
  return { namespace, name: name === NAMED_NEW ? 'new' : name };
}

export function balancerPath({ namespace, name }: Named): string {
  return `${HOME}/${encodeURIComponent(namespace)}/${encodeURIComponent(name)}`;
}

/** A BackendServer that names no Balancer still has a page. */
export function balancerOf(server: Resource): Named {
  return {
    namespace: server.metadata.namespace,
    name: balancerNameOf(server)?.match(/^[a-z0-9][a-z0-9.-]*$/)?.[0] ?? '-',
  };
}

export function pathOf(resource: Resource): string {
  if (resource.kind === 'Balancer') return balancerPath(resource.metadata);
  const { name } = resource.metadata;
  return `${balancerPath(balancerOf(resource))}/servers/${name === 'new' ? NAMED_NEW : encodeURIComponent(name)}`;
}
