import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ApiClient } from '../../src/sources/kubernetes/client.ts';
import { kubeconfigCredentials } from '../../src/sources/kubernetes/credentials.ts';
import { kubernetesSignIn } from '../../src/sources/kubernetes/editor-sign-in.ts';
import { makeCertificate } from '../support/certificates.js';
import { cleanUp, scratchFolder } from '../support/cleanup.js';

const base64 = (text) => Buffer.from(text).toString('base64');

// An API server goes by a client certificate before it looks at a token.
test("a user's calls carry their token, and never the controller's certificate or token", async () => {
  const [own, controller] = [makeCertificate(['127.0.0.1']), makeCertificate(['controller'])];
  const seen = [];
  const listener = createServer(
    { ...own, requestCert: true, rejectUnauthorized: false },
    ({ socket, headers }, response) => {
      seen.push([socket.getPeerCertificate().subject?.CN, headers.authorization, headers['impersonate-user']]);
      response.writeHead(401, { connection: 'close' }).end('{}');
    },
  );
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => listener.close());
  const cluster = {
    server: `https://127.0.0.1:${listener.address().port}`,
    'certificate-authority-data': base64(own.cert),
  };
  const user = {
    token: 'own',
    as: 'root',
    'client-certificate-data': base64(controller.cert),
    'client-key-data': base64(controller.key),
  };
  const file = join(scratchFolder(), 'kubeconfig');
  const contexts = [{ name: 'a', context: { cluster: 'a', user: 'a' } }];
  writeFileSync(
    file,
    JSON.stringify({
      clusters: [{ name: 'a', cluster }],
      users: [{ name: 'a', user }],
      contexts,
      'current-context': 'a',
    }),
  );
  const credentials = await kubeconfigCredentials(file);

  await expect(new ApiClient(credentials).request('GET', '/')).rejects.toThrow('401');
  await expect(kubernetesSignIn(credentials)('theirs')).rejects.toThrow('does not accept this token');
  expect(seen[0].slice(0, 2)).toEqual(['controller', 'Bearer own']);
  expect(seen.slice(1)).toEqual([[undefined, 'Bearer theirs', undefined]]);
});
