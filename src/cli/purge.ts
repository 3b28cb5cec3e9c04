import { purgeResultSchema } from '../controller/purge/purger.js';
import { askAdmin } from './admin-client.js';
import { clientOptions } from './options/commands.js';
import { type Environment, resolveOptions } from './options/resolve.js';

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export async function purge(
  balancer: string,
  url: string,
  flags: Record<string, unknown>,
  env: Environment,
): Promise<void> {
  const [, namespace = 'default', name] = /^(?:([a-z0-9-]+)\/)?([a-z0-9][a-z0-9.-]*)$/.exec(balancer) ?? [];
  if (name === undefined) throw new Error('give the Balancer first, as NAME or NAMESPACE/NAME, and then the URL');
  const path = `/api/namespaces/${namespace}/balancers/${name}/purge`;
  const answer = await askAdmin(resolveOptions(clientOptions, flags, env), path, { method: 'POST', body: { url } });
  const { removed, replicas } = purgeResultSchema.parse(answer);
  console.log(`Removed ${counted(removed, 'stored response')} on ${counted(replicas, 'replica')}.`);
}
