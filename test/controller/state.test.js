import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { scratchFolder } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { ROOT } from '../support/tools.js';

const HOST = '10.99.70.1';

// The fixture was written by the release that introduced format 1. It is never written again.
test('a state folder of format 1 gives its last good versions, beside a file that is damaged', async () => {
  const stateDir = join(scratchFolder(), 'state');
  cpSync(join(ROOT, 'test/controller/fixtures/state-1'), stateDir, { recursive: true });
  writeFileSync(join(stateDir, 'last-good/damaged.json'), '{"format": 1, "ki');
  await startBackend('kept', { host: HOST, port: 9000 });
  const resources = [balancer('kept', { port: 'broken' }), backendServer('kept', 'kept', { address: 'http://broken' })];
  const evenkeel = await startEvenkeel({ stateDir, resources, args: ['--bind', HOST] });
  const { message } = await evenkeel.condition(resources[0], 'Accepted', 'False', 'InvalidSpec');
  expect(message).toContain('The last good version (generation 1) keeps serving');
  expect((await request(8000, { address: HOST, host: 'kept.test' })).backend).toBe('kept');
  expect(evenkeel.output).toContain('damaged.json');
});

test('a Balancer that was refused for its neighbour is served once the neighbour has gone', async () => {
  const port = await freePort();
  const first = balancer('a', { port, protocol: 'HTTPS', hostnames: ['a.test'], tls: { secretName: 'a' } });
  const second = balancer('b', { port, protocol: 'TLSPassthrough', hostnames: ['b.test'] });
  const resources = [tlsSecret('a', makeCertificate(['a.test'])), first, second];
  const evenkeel = await startEvenkeel({ release: 'older', resources, args: ['--trusted-proxies', '10.0.0.1'] });
  await evenkeel.condition(second, 'Accepted', 'False', 'UnsupportedByNginx');
  await evenkeel.remove(first);
  expect((await evenkeel.condition(second, 'Programmed', 'True')).reason).toBe('Programmed');
});
