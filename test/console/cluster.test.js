import { beforeAll, expect, test } from 'vitest';
import { adminClient, BALANCERS, postForm, rule, SERVERS } from '../admin/support.js';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { ClusterEvenkeel, installChart } from '../support/cluster-evenkeel.js';
import { startCluster } from '../support/cluster.js';
import { backendServer, balancer, edited, secret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import {
  fill,
  follow,
  MARKUP,
  noteOf,
  openConsole,
  press,
  rowOf,
  runFirstDay,
  save,
  shows,
  signIn,
  startBrowser,
} from './browser.js';

const BOTH = ['balancers', 'backendservers'];
const EDIT = ['get', 'list', 'create', 'patch', 'delete'];

let browser, cluster, evenkeel, tokens, site, server;

beforeAll(async () => {
  cluster = await startCluster({ audit: true });
  await cluster.createNamespace('other');
  const here = { namespace: 'default' };
  tokens = {
    editor: await cluster.user('editor', [rule(BOTH, EDIT), rule(['secrets'], ['create', 'patch'], '')], here),
    reader: await cluster.user('reader', [rule(BOTH, ['get', 'list'])], here),
    narrow: await cluster.user('narrow', [rule(['balancers'], EDIT)], here),
    creator: await cluster.user('creator', [rule(['secrets'], ['create'], '')], here),
    stranger: await cluster.user('stranger', [], here),
  };
  [browser, evenkeel] = await Promise.all([
    startBrowser(),
    installChart(cluster).then((install) => install.startReplica({ workers: 1 })),
  ]);
  const { address } = await startBackend('one');
  site = balancer('blog', { port: await freePort() });
  server = backendServer('blog-1', 'blog', { address });
  const hidden = [
    balancer('other/hidden', { port: await freePort() }),
    backendServer('other/hidden-1', 'hidden', { address }),
  ];
  await cluster.apply(site, server, ...hidden);
}, 240_000);

async function open(user, path) {
  const page = await openConsole(browser, evenkeel, path);
  await signIn(page, tokens[user]);
  return page;
}

test('a user signs in, makes an HTTPS Balancer with two servers, moves its traffic and deletes it, all in their own name', async () => {
  const page = await openConsole(browser, evenkeel);
  await signIn(page, 'not-a-token');
  await shows(noteOf(page, 'Token'), 'Kubernetes does not accept this token');
  await signIn(page, tokens.editor);
  await shows(page.locator('.user'), 'default:editor');
  await runFirstDay(page);
  expect((await cluster.list('BackendServer', { namespace: 'default' })).map(({ metadata }) => metadata.name)).toEqual([
    'blog-1',
  ]);

  const writes = cluster
    .requests()
    .filter(
      ({ verb, resource, name }) =>
        !/^(get|list|watch)$/.test(verb) && (BOTH.includes(resource) || name === 'shop-tls'),
    );
  expect(new Set(writes.map(({ user }) => user))).toEqual(new Set(['system:serviceaccount:default:editor']));
  expect(evenkeel.output).not.toContain(tokens.editor);
  await press(page, 'Sign out');
  await shows(page.locator('h1'), 'Sign in');
});

test('a read-only user sees one namespace, is offered no change, and can make none', async () => {
  const page = await open('reader');
  expect(await page.locator('tbody th > a').allTextContents()).toEqual(['blog']);
  await follow(page, 'blog');
  await shows(rowOf(page, 'blog-1'), 'Up');
  expect(await page.locator('main :is(button, .button)').allTextContents()).toEqual(['YAML']);
  for (const path of ['other/hidden', 'other/missing', 'other/hidden/servers/hidden-1/yaml', 'default/blog/edit'])
    expect((await page.goto(`/balancers/${path}`)).status(), path).toBe(403);

  await page.goto('/balancers/new');
  await fill(page, { Name: 'mine' });
  await press(page, 'Create Balancer');
  await shows(page.getByRole('alert'), /forbidden.*default:reader/);

  const call = adminClient(evenkeel, tokens.reader);
  const { cert, key } = makeCertificate(['a.example']);
  const attempts = [
    call('POST', SERVERS, backendServer('mine', 'blog', { address: '10.99.0.2:80' })),
    call('PATCH', `${SERVERS}/blog-1`, { spec: { weight: 2 } }),
    call('PUT', `${BALANCERS}/blog`, edited(site, { algorithm: 'Random' }), { headers: { 'if-match': '*' } }),
    call('DELETE', `${BALANCERS}/blog`),
    call('POST', `${BALANCERS}/blog/purge`, { url: '/*' }),
    call('PUT', '/api/namespaces/default/certificates/mine', { certificate: cert, key }),
    postForm(call, '/balancers/default/blog/servers/blog-1/edit', { 'spec.availability': 'Unavailable' }),
    postForm(call, '/balancers/default/blog/delete', {}),
  ];
  expect((await Promise.all(attempts)).map(({ status }) => status)).toEqual(attempts.map(() => 403));
  for (const resource of [site, server]) expect((await cluster.get(resource)).metadata.generation).toBe(1);
});

test('lists follow RBAC, and need a token that Kubernetes accepts', async () => {
  const names = async (token, plural) => {
    const response = await adminClient(evenkeel, token)('GET', `/api/${plural}`);
    return response.status === 200
      ? response
          .json()
          .items.map(({ metadata }) => metadata.name)
          .sort()
      : response.status;
  };
  const seen = (plural) =>
    Promise.all(
      [undefined, 'wrong', tokens.stranger, tokens.narrow, tokens.reader, cluster.token].map((token) =>
        names(token, plural),
      ),
    );
  expect(await seen('balancers')).toEqual([401, 401, [], ['blog'], ['blog'], ['blog', 'hidden']]);
  expect(await seen('backendservers')).toEqual([401, 401, [], [], ['blog-1'], ['blog-1', 'hidden-1']]);
});

test('a user without rights to BackendServers sees no member through a Balancer', async () => {
  const call = adminClient(evenkeel, tokens.narrow);
  for (const part of ['pools', 'config']) expect((await call('GET', `${BALANCERS}/blog/${part}`)).status).toBe(403);
  const { status, text } = await call('GET', '/balancers/default/blog');
  expect([status, text.includes(server.spec.address), text.includes('blog-1')]).toEqual([200, false, false]);
});

test("a status write is no conflict, another's edit is, and what the console does not show stays", async () => {
  const guarded = backendServer('guarded', 'later', { address: server.spec.address });
  guarded.metadata.finalizers = ['example.com/keep'];
  guarded.metadata.annotations = { 'kubectl.kubernetes.io/last-applied-configuration': '{}' };
  await cluster.write(guarded);
  await cluster.condition(guarded, 'Ready', 'False');
  const page = await open('editor', '/balancers/default/later/servers/guarded/edit');
  await cluster.apply(balancer('later', { port: await freePort() }), guarded);
  await fill(page, { Weight: 3 });
  await save(page);
  expect(await cluster.get(guarded)).toMatchObject({ metadata: guarded.metadata, spec: { weight: 3 } });

  await follow(page, 'Edit');
  await fill(page, { Weight: 5 });
  await cluster.write(edited(guarded, { weight: 4 }));
  await press(page, 'Save');
  await shows(page.getByRole('alert'), /Weight is now\s+4/);
  expect((await cluster.get(guarded)).spec.weight).toBe(4);
});

test('a certificate is stored and renewed by a user who may not read Secrets', async () => {
  for (const { cert, key } of [makeCertificate(['a.example']), makeCertificate(['b.example'])]) {
    const response = await adminClient(evenkeel, tokens.editor)('PUT', '/api/namespaces/default/certificates/site', {
      certificate: cert,
      key,
    });
    const { type, data } = await cluster.get(secret('site', {}));
    expect([response.status, type, atob(data['tls.crt'])]).toEqual([200, 'kubernetes.io/tls', cert]);
  }
});

test('a user who may only create Secrets stores a new certificate, and cannot renew it', async () => {
  const [first, second] = [makeCertificate(['a.example']), makeCertificate(['b.example'])];
  const put = ({ cert, key }) =>
    adminClient(evenkeel, tokens.creator)('PUT', '/api/namespaces/default/certificates/once', {
      certificate: cert,
      key,
    });
  expect((await put(first)).status).toBe(200);
  const renewal = await put(second);
  expect([renewal.status, renewal.json().message]).toEqual([403, expect.stringContaining('cannot patch')]);
  expect(atob((await cluster.get(secret('once', {}))).data['tls.crt'])).toBe(first.cert);
});

test("a server that only its field manager marks as Argo CD's says so, and is not deleted with its Balancer", async () => {
  const [synced, own] = ['synced', 'own'].map((name) => backendServer(name, 'mixed', { address: server.spec.address }));
  const path = '/apis/evenkeel.dev/v1/namespaces/default/backendservers?fieldManager=argocd-controller';
  await cluster.call('POST', path, synced);
  await cluster.apply(balancer('mixed', { port: await freePort() }), own);
  await cluster.ready(synced);
  const page = await open('editor', '/balancers/default/mixed');
  await shows(rowOf(page, 'synced'), 'Managed by Argo CD');
  await page.goto('/balancers/default/mixed/delete');
  expect(await page.locator('label[for=servers]').textContent()).toBe('Also delete its 1 server: own');
});

test('markup in a probe message shows as text', async () => {
  const checked = balancer('markup', {
    port: await freePort(),
    healthCheck: { match: { body: { contains: MARKUP } } },
  });
  await cluster.write(checked, backendServer('markup-1', 'markup', { address: server.spec.address }));
  const page = await open('reader', '/balancers/default/markup');
  await shows(rowOf(page, 'markup-1').locator('.why'), MARKUP);
  expect(await page.locator('img[src=x]').count()).toBe(0);
});

test("a user gets nothing of the controller's identity, and nobody gets in while the API server is away", async () => {
  const link = await cluster.link();
  const powerful = await new ClusterEvenkeel(cluster.kubeconfigFor({ link }), {
    workers: 1,
    args: ['--class', 'spare'],
  }).start();
  const call = adminClient(powerful, tokens.reader);
  expect((await call('POST', BALANCERS, balancer('mine', {}))).status).toBe(403);
  link.cut();
  await eventually(async () => expect((await call('GET', '/api/balancers')).status).toBe(503));
});
