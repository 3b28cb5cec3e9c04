import { X509Certificate } from 'node:crypto';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { tlsSecret } from '../support/manifests.js';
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
