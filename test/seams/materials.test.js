import { X509Certificate } from 'node:crypto';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { configMap, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';

let evenkeel, backend;

beforeAll(async () => {
  backend = await startBackend('one');
  evenkeel = await startEvenkeel();
});

test('a renewal that only nginx refuses leaves the previous certificate serving, until a good one comes', async () => {
  const port = await freePort();
  const served = async () => (await request(port, { host: 'shop.test', tls: true })).certificate.fingerprint256;
  const [first, weak, next] = ['ec', 'rsa:512', 'ec'].map((keyType) => makeCertificate(['shop.test'], { keyType }));
  const [shop, server] = site('shop', { port, protocol: 'HTTPS', tls: { secretName: 'shop' } }, { default: backend });
  await evenkeel.apply(tlsSecret('shop', first), shop, server);

  evenkeel.write(tlsSecret('shop', weak));
  expect((await evenkeel.condition(shop, 'Accepted', 'False', 'RefusedByNginx')).message).toContain('key too small');
  expect(await served()).toBe(new X509Certificate(first.cert).fingerprint256);
  expect((await evenkeel.get(shop)).status.certificate.fingerprint).toBe(await served());

  evenkeel.write(tlsSecret('shop', next));
  await evenkeel.ready(shop);
  await eventually(async () => expect(await served()).toBe(new X509Certificate(next.cert).fingerprint256));
});

test.each([
  [
    'page',
    'spec.errorPages.pages[0].configMap.key',
    {
      errorPages: { pages: [{ codes: [404], configMap: { name: 'page', key: 'own.html' } }] },
      routes: [{ path: '/own', respond: { status: 404 } }],
    },
  ],
  [
    'app',
    'spec.routes[0].static.fallback',
    { routes: [{ path: '/own', static: { configMapName: 'app', fallback: 'own.html' } }] },
  ],
])('a key that ConfigMap %s lacks is reported at %s, and the rest serves', async (name, field, spec) => {
  const port = await freePort();
  const get = (path) => request(port, { host: `${name}.test`, path });
  const [web, server] = site(name, { port, ...spec }, { default: backend });
  evenkeel.write(configMap(name, { 'other.html': 'other' }), web, server);
  const { message } = await evenkeel.condition(web, 'ResolvedRefs', 'False', 'InvalidConfigMap');
  expect(message).toBe(`${field}: ConfigMap default/${name} has no key own.html; add it or name another`);
  await evenkeel.ready(server);
  expect([(await get('/')).backend, (await get('/own/x')).status]).toEqual(['one', 404]);

  await evenkeel.apply(configMap(name, { 'own.html': 'own' }), web);
  expect((await get('/own/x')).text).toBe('own');
});
