import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request, startLoad, tally } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, edited, tlsSecret, toYaml } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import {
  field,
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
  startBrowser,
} from './browser.js';

let browser, evenkeel, backend;
const open = (path, options) => openConsole(browser, evenkeel, path, options);

beforeAll(async () => {
  backend = await startBackend('one');
  [browser, evenkeel] = await Promise.all([startBrowser(), startEvenkeel({ workers: 1 })]);
});

async function site(name, spec, metadata) {
  const resource = balancer(name, { port: await freePort(), ...spec });
  const server = backendServer(`${name}-1`, name, { address: backend.address });
  for (const each of [resource, server]) Object.assign(each.metadata, metadata);
  await evenkeel.apply(resource, server);
  return [resource, server];
}

test('a newcomer makes an HTTPS Balancer with two servers, moves its traffic and deletes it', async () => {
  const page = await open();
  expect(new URL(page.url()).pathname).toBe('/balancers');
  await runFirstDay(page);
  expect(readdirSync(evenkeel.dir)).toEqual(['shop-tls.secret.yaml']);
});

test('errors stand beside their fields, all that was typed stays, and nothing is written', async () => {
  const page = await open('/balancers/new');
  const [{ cert, key }, other] = [makeCertificate(['a.example']), makeCertificate(['a.example'])];
  const typed = {
    Name: MARKUP,
    Port: 'eighty',
    Hostnames: 'https://a.example',
    Certificate: cert,
    'Private key': other.key,
    Addresses: 'a b:c',
    Path: 'api',
  };
  const before = readdirSync(evenkeel.dir);
  await field(page, 'Protocol').selectOption('HTTPS');
  await fill(page, typed);
  const [response] = await Promise.all([page.waitForResponse('/balancers/new'), press(page, 'Create Balancer')]);
  const errors = {
    Name: 'Must be a Kubernetes name',
    Port: 'Must be a number',
    Hostnames: 'no scheme',
    'Private key': 'does not match',
    Addresses: '"b:c"',
    Path: 'must start with',
  };
  for (const [label, text] of Object.entries(errors)) await shows(noteOf(page, label), text);
  for (const [label, value] of Object.entries(typed)) expect(await field(page, label).first().inputValue()).toBe(value);
  expect(await response.text()).not.toContain(other.key.split('\n')[2]);
  expect(await page.evaluate(() => document.activeElement.id)).toBe('metadata.name');
  expect(readdirSync(evenkeel.dir)).toEqual(before);

  await fill(page, {
    Name: 'mended',
    Port: await freePort(),
    Hostnames: 'b.example',
    'Private key': key,
    Addresses: backend.address,
    Path: '',
  });
  await save(page, 'Create Balancer');
  await shows(page.locator('main'), 'Browsers will not accept it for b.example');
});

test('saving a form changes what was changed, and keeps the rest of the file', async () => {
  const routes = [{ path: '/old' }, { path: '/api', maxBodySize: '5Mi' }];
  const [resource] = await site(
    'kept',
    { routes, keepAlive: { connections: 7 }, healthCheck: { interval: '1s', timeout: '9s' } },
    { labels: { team: 'web' } },
  );
  const file = evenkeel.fileOf(resource);
  const text = `# Ours.\n${toYaml([resource]).replace('interval: 1s', 'interval: 1s # quick')}---\nkind: Other\n`;
  writeFileSync(file, text);
  const page = await open('/balancers/default/kept/edit');
  await save(page);
  expect(readFileSync(file, 'utf8')).toBe(text);

  await follow(page, 'Edit');
  await fill(page, { Every: '3s' });
  await field(page, 'Path').first().fill('');
  await press(page, 'Add a route');
  await page.keyboard.type('new');
  await press(page, 'Save');
  await shows(page.getByRole('group', { name: 'Route 4' }), 'must start with');
  await field(page, 'Path').nth(3).fill('/new');
  await save(page);
  const wanted = text
    .replace('interval: 1s', 'interval: 3s')
    .replace('    - path: /old\n', '')
    .replace('5Mi\n', '5Mi\n    - path: /new\n');
  expect(readFileSync(file, 'utf8')).toBe(wanted);
});

test('a concurrent edit is a conflict, after which both changes can be kept', async () => {
  const [, server] = await site('race');
  const [form, yaml] = [
    await open('/balancers/default/race/servers/race-1/edit'),
    await open('/balancers/default/race/servers/race-1/yaml'),
  ];
  const theirs = edited(server, { maxFails: 9 });
  await evenkeel.apply(theirs);

  await fill(yaml, { Manifest: toYaml([edited(server, { weight: 2 })]) });
  await press(yaml, 'Save');
  await shows(yaml.locator('pre'), 'maxFails: 9');
  expect(await field(yaml, 'Manifest').inputValue()).toContain('weight: 2');

  await fill(form, { Weight: 4 });
  await press(form, 'Save');
  await shows(form.getByRole('alert'), /Somebody else changed this[^]*Failures allowed is now\s+9/);
  expect((await evenkeel.get(server)).spec).toEqual(theirs.spec);
  await save(form);
  expect((await evenkeel.get(server)).spec).toEqual({ ...theirs.spec, weight: 4 });
});

test('a Balancer and its servers stay if one of them was changed after the page was shown', async () => {
  const [resource, server] = await site('doomed');
  const left = () => [resource, server].map((each) => existsSync(evenkeel.fileOf(each)));
  const page = await open('/balancers/default/doomed/delete');
  await evenkeel.apply(edited(server, { weight: 9 }));
  await press(page, 'Delete');
  await shows(page.getByRole('alert'), 'Somebody else changed its server doomed-1');
  expect(left()).toEqual([true, true]);
  await save(page, 'Delete');
  expect(left()).toEqual([false, false]);
});

test('the YAML view takes every field, and names a wrong one', async () => {
  const [resource] = await site('text');
  const page = await open('/balancers/default/text/yaml');
  const text = await field(page, 'Manifest').inputValue();
  await fill(page, { Manifest: `${text}  keepAlive: {conections: 3}\n` });
  await press(page, 'Save');
  await shows(page.getByRole('alert'), 'spec.keepAlive.conections: is not a known field; did you mean "connections"?');
  await fill(page, { Manifest: `${text}  keepAlive: {connections: 3}\n` });
  await save(page);
  expect((await evenkeel.get(resource)).spec.keepAlive).toEqual({ connections: 3 });

  await page.goto('/balancers/new.yaml');
  await fill(page, { Manifest: toYaml([backendServer('new', 'text', { address: backend.address })]) });
  await save(page);
  await shows(page.locator('h1'), /new\s+Up/);
});

test('markup in a probe message, a path, an owner or a file name shows as text', async () => {
  const annotations = { 'argocd.argoproj.io/tracking-id': MARKUP };
  const [resource] = await site('markup', { routes: [{ path: `/${MARKUP}` }] }, { annotations });
  evenkeel.write(edited(resource, { healthCheck: { match: { body: { contains: MARKUP } } } }));
  writeFileSync(join(evenkeel.dir, `${MARKUP}.yaml`), 'a: [');
  const page = await open('/balancers/default/markup');
  await shows(rowOf(page, 'markup-1').locator('.why'), MARKUP);
  for (const path of [
    '/default/markup',
    '/default/markup/edit',
    '/default/markup/servers/markup-1',
    '',
    `/default/${encodeURIComponent(MARKUP)}`,
  ]) {
    await page.goto(`/balancers${path}`);
    await shows(page.locator('main'), MARKUP);
    expect(await page.locator('img[src=x]').count()).toBe(0);
  }
});

test.each([
  [
    'Argo CD (application shop)',
    { annotations: { 'argocd.argoproj.io/tracking-id': 'shop:evenkeel.dev/Balancer:default/x' } },
  ],
  ['Flux (Kustomization apps)', { labels: { 'kustomize.toolkit.fluxcd.io/name': 'apps' } }],
  ['Helm (release shop)', { annotations: { 'meta.helm.sh/release-name': 'shop' } }],
])('a resource of %s says so wherever it can be changed', async (owner, metadata) => {
  const name = owner.slice(0, 4).toLowerCase();
  await site(name, {}, metadata);
  const page = await open(`/balancers/default/${name}`);
  expect(await rowOf(page, `${name}-1`).getByRole('button').count()).toBe(0);
  for (const path of ['edit', 'yaml', 'delete', `servers/${name}-1`, `servers/${name}-1/edit`]) {
    await page.goto(`/balancers/default/${name}/${path}`);
    await shows(page.locator('.notice.warn'), `Managed by ${owner}`);
  }
});

test('a dead backend stands out without a health check, on the list too', async () => {
  const [{ spec }] = await site('passive');
  await evenkeel.apply(backendServer('dead', 'passive', { address: `127.0.0.1:${await freePort()}` }));
  startLoad(spec.port, { connections: 1, pause: 50 });
  const page = await open('/balancers?show=attention');
  await shows(rowOf(page, 'passive'), /Degraded[^]*dead: (\d+) of \1 requests failed/);
  await follow(page, 'passive');
  await shows(rowOf(page, 'dead'), 'Failing');
  expect(await rowOf(page, 'passive-1').locator('.badge').textContent()).toBe('Up');
  await shows(page.locator('.chart.rate strong'), /^[1-9][\d.]*\/s/);
});

test('a purge turns the next request into a miss', async () => {
  const [{ spec }] = await site('cached', { cache: { valid: [{ for: '1h' }] } });
  const cacheStatus = async () => (await request(spec.port, { path: '/assets/a.css' })).headers['x-cache-status'];
  await eventually(async () => expect(await cacheStatus()).toBe('HIT'));
  const page = await open('/balancers/default/cached');
  await fill(page, { 'Path to purge': 'assets' });
  await press(page, 'Purge');
  await shows(noteOf(page, 'Path to purge'), 'must be a path');
  await fill(page, { 'Path to purge': '/assets/*' });
  await press(page, 'Purge');
  await shows(page.locator('#purge'), 'Removed 1 response on 1 replica');
  expect(await cacheStatus()).toBe('MISS');
});

test("a certificate is renewed from the form, and another's Secret is never replaced", async () => {
  const [old, renewed] = [makeCertificate(['r.example']), makeCertificate(['r.example'])];
  const foreign = tlsSecret('foreign', old);
  evenkeel.write(tlsSecret('renew', old), foreign);
  const [{ spec }] = await site('renew', { protocol: 'HTTPS', tls: { secretName: 'renew' } });
  const page = await open('/balancers/default/renew/edit');
  await fill(page, { Certificate: renewed.cert + renewed.key, Secret: 'foreign' });
  await press(page, 'Save');
  await shows(noteOf(page, 'Secret'), 'exists already');
  expect(readFileSync(evenkeel.fileOf(foreign), 'utf8')).toBe(toYaml([foreign]));
  await fill(page, { Secret: 'renew' });
  await save(page);
  await eventually(() => request(spec.port, { host: 'r.example', tls: { ca: renewed.cert } }));
});

test('a TCP Balancer is made and reweighted with the keyboard alone and no scripts', async () => {
  const [port, other] = [await freePort(), await startBackend('two')];
  const page = await open('/balancers/new', { javaScriptEnabled: false });
  const tabTo = async (label) => {
    for (let presses = 0; (await field(page, label).and(page.locator(':focus')).count()) === 0; presses++) {
      expect(presses).toBeLessThan(30);
      await page.keyboard.press('Tab');
    }
  };
  const type = async (values) => {
    for (const [label, text] of Object.entries(values)) await tabTo(label).then(() => page.keyboard.type(text));
    await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
  };
  await type({
    Name: 'stream',
    Protocol: 'TCP',
    Port: `${port}`,
    Addresses: `${backend.address}\n${other.address}`,
    'Slow start': '',
  });
  await eventually(async () => expect(await tally(4, port)).toEqual({ one: 2, two: 2 }));
  await page.goto('/balancers/default/stream/servers/stream-2');
  await type({ Weight: '3' });
  await eventually(async () => expect(await tally(4, port)).toEqual({ one: 1, two: 3 }));
});

test('every page fits a phone, follows the dark scheme and names its controls', async () => {
  await site('a-rather-long-name-for-a-balancer', {
    hostnames: [`${'long'.repeat(15)}.example.com`],
    routes: [{ path: '/api' }],
    cache: {},
  });
  const page = await open('/balancers', { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
  const base = '/default/a-rather-long-name-for-a-balancer';
  const server = `${base}/servers/a-rather-long-name-for-a-balancer-1`;
  const own = [base, server].flatMap((path) => ['', '/edit', '/yaml', '/delete'].map((part) => path + part));
  for (const path of ['', '/new', '/new.yaml', `${base}/servers/new`, ...own]) {
    expect((await page.goto(`/balancers${path}`)).status()).toBe(200);
    const seen = await page.evaluate(() => ({
      overflowing: [document.documentElement, ...document.querySelectorAll('.card')].filter(
        (box) => box.scrollWidth > box.clientWidth,
      ).length,
      dark: Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]) < 60,
      unnamed: [...document.querySelectorAll('input:not([type=hidden]), select, textarea')].filter(
        (input) => !input.labels.length && !input.ariaLabel,
      ).length,
    }));
    expect(seen, path).toEqual({ overflowing: 0, dark: true, unnamed: 0 });
  }
});

test('a Balancer whose traffic is not counted says so, and shows no charts', async () => {
  const resources = [balancer('quiet', { port: await freePort() })];
  const page = await openConsole(
    browser,
    await startEvenkeel({ resources, args: ['--no-traffic-metrics'] }),
    '/balancers/default/quiet',
  );
  await shows(page.locator('main'), 'Traffic is not counted');
  expect(await page.locator('.chart').count()).toBe(0);
});

test('1,000 Balancers are paged, and found by name, hostname or server as one types', async () => {
  const many = await startEvenkeel({ workers: 1 });
  const port = await freePort();
  const names = Array.from({ length: 1000 }, (_, at) => `site-${String(at).padStart(4, '0')}`);
  const server = backendServer('needle', 'site-0777', { address: backend.address });
  many.writeFile(
    join(many.dir, 'all.yaml'),
    ...names.map((name) => balancer(name, { port, hostnames: [`www.${name}.example`] })),
    server,
  );
  await many.ready(server);
  const page = await openConsole(browser, many);
  const listed = () => page.locator('tbody th > a').allTextContents();
  await eventually(async () => expect(await listed()).toEqual(names.slice(0, 50)));
  await follow(page, 'Next');
  await shows(page.locator('.pager'), 'Page 2 of 20');
  expect(await listed()).toEqual(names.slice(50, 100));
  for (const [query, found] of [
    ['WWW.site-0420', 'site-0420'],
    ['needle', 'site-0777'],
    [backend.address, 'site-0777'],
  ]) {
    await fill(page, { Search: query });
    await eventually(async () => expect(await listed()).toEqual([found]));
  }
});
