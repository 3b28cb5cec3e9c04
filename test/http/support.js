import { beforeAll } from 'vitest';
import { startBackend } from '../support/backend.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';

export const RELEASES = ['current', 'older'];

/**
 * One Evenkeel for the tests of a file. `describeSites(world)` gives `{ sites, resources, args }`, where `sites` maps
 * `NAME` or `NAMESPACE/NAME` to the spec of a Balancer for NAME.test. Pool default is `world.backend`, and a site's
 * `backends` names other pools.
 */
export function useSites(release, describeSites) {
  const world = {
    get: (name, path = '/', options = {}) => request(world.port, { host: `${name}.test`, path, ...options }),
    status: async (...args) => (await world.get(...args)).status,
    /** What the backend saw. */
    seen: async (...args) => (await world.get(...args)).json(),
    site(key, { backends, ...spec }) {
      const name = key.split('/').at(-1);
      const servers = Object.entries({ default: world.backend, ...backends }).map(([pool, { address }]) =>
        backendServer(`${key}-${pool}`, name, { pool, address }),
      );
      return [balancer(key, { port: world.port, hostnames: [`${name}.test`], ...spec }), ...servers];
    },
  };
  beforeAll(async () => {
    world.port = await freePort();
    world.backend = await startBackend('app', { handler: answerAsAsked });
    const { sites, resources = [], args } = await describeSites(world);
    const all = [...resources, ...Object.entries(sites).flatMap(([key, spec]) => world.site(key, spec))];
    world.evenkeel = await startEvenkeel({ release, args, resources: all });
    for (const each of all.filter(({ kind }) => kind === 'Balancer'))
      await world.evenkeel.condition(each, 'Programmed', 'True');
  });
  return world;
}

/** Request options that make `world.backend` answer with this status, and these headers and body. */
export function answering(answer, headers = {}) {
  return { headers: { 'x-answer': JSON.stringify(answer), ...headers } };
}

function answerAsAsked({ headers: asked }, response, seen) {
  const { status = 200, headers, body = JSON.stringify(seen), base64 } = JSON.parse(asked['x-answer'] ?? '{}');
  const bytes = base64 ? Buffer.from(base64, 'base64') : Buffer.from(body);
  response.writeHead(status, { 'content-type': 'application/json', 'content-length': bytes.length, ...headers });
  response.end(bytes);
}

export function basic(user, password) {
  return { authorization: `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}` };
}
