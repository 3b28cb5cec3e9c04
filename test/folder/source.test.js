import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { balancer, configMap, secret, toYaml } from '../support/manifests.js';
import { run } from '../support/process.js';
import { eventually } from '../support/wait.js';
import { Folder, startFolder } from './support.js';

const shop = balancer('shop', { port: 8080 });
const blog = balancer('blog', { port: 8081 });
const moved = balancer('shop', { port: 9090 });
const BROKEN = 'kind: Balancer\nspec:\n\tport: 1\n';

function portBecomes(folder, port) {
  return eventually(() => expect(folder.balancer('shop')?.spec.port).toBe(port));
}

describe('which files count', () => {
  test('manifests at any depth, and no leftovers, pipes, loops or state files', async () => {
    const named = (name) => [balancer(name, {})];
    const leftovers = ['.a.yaml', 'a.yaml~', 'a.yaml.swp', '#a.yaml#', 'a.yaml.orig', '.git/a.yaml', 'a_LOCAL_12.yaml'];
    const folder = new Folder({
      'a.yaml': named('a'),
      'deep/er/b.YML': named('b'),
      'c.json': JSON.stringify(balancer('c', {})),
      'state/x.yaml': named('state'),
      ...Object.fromEntries(leftovers.map((name) => [name, named('leftover')])),
    });
    folder.stateDir = folder.path('state');
    symlinkSync('..', folder.path('deep/up'));
    expect((await run('mkfifo', [folder.path('pipe.yaml')])).code).toBe(0);
    await folder.start();
    expect(folder.names()).toEqual(['a', 'b', 'c']);
    folder.save('new/folder/d.yaml', named('d'));
    await eventually(() => expect(folder.names()).toEqual(['a', 'b', 'c', 'd']));
    rmSync(folder.path('deep'), { recursive: true });
    await eventually(() => expect(folder.names()).toEqual(['a', 'c', 'd']));
    expect(folder.source.problems()).toEqual([]);
  });

  test('only the given namespaces', async () => {
    const folder = await startFolder({ 'a.yaml': [shop, balancer('team/blog', {})] }, { namespaces: ['team'] });
    expect([...folder.snapshot.balancers.keys()]).toEqual(['team/blog']);
  });

  test('a mounted ConfigMap is followed when "..data" is swapped', async () => {
    const folder = new Folder({ '..1/shop.yaml': [shop], '..2/shop.yaml': [moved] });
    symlinkSync('..1', folder.path('..data'));
    symlinkSync('..data/shop.yaml', folder.path('shop.yaml'));
    await folder.start();
    symlinkSync('..2', folder.path('..data_tmp'));
    renameSync(folder.path('..data_tmp'), folder.path('..data'));
    rmSync(folder.path('..1'), { recursive: true });
    await portBecomes(folder, 9090);
    expect(folder.changesOf('shop')).toMatchObject([{ metadata: { generation: 2 } }]);
  });

  test('a change that no watch reports, to the target of a link, is still seen', async () => {
    const folder = new Folder({ '../elsewhere.yaml': [shop] });
    symlinkSync('../elsewhere.yaml', folder.path('shop.yaml'));
    await folder.start();
    await folder.outlastGrace();
    writeFileSync(join(folder.base, 'elsewhere.yaml'), toYaml([moved]));
    await eventually(() => expect(folder.balancer('shop').spec).toEqual(moved.spec));
  });

  test('after any burst of saves, moves and deletions the snapshot equals a fresh one', async () => {
    const step = fc.record({
      how: fc.nat(3),
      file: fc.nat(7),
      other: fc.nat(7),
      port: fc.integer({ min: 1, max: 99 }),
    });
    const folder = await startFolder();
    const held = new Map();
    for (const [index, { how, file, other, port }] of fc.sample(step, { seed: 7, numRuns: 300 }).entries()) {
      const [name, target] = [`${file}.yaml`, `${other}.yaml`];
      const resource = balancer(held.get(name)?.metadata.name ?? `b${index}`, { port });
      if (how === 0) folder.save(name, [resource]);
      if (how === 1) writeFileSync(folder.path(name), toYaml([resource]));
      if (how <= 1) held.set(name, resource);
      else if (held.has(name) && name !== target) {
        if (how === 2) rmSync(folder.path(name));
        else renameSync(folder.path(name), folder.path(target));
        if (how === 3) held.set(target, held.get(name));
        held.delete(name);
      }
      if (port % 5 === 0) await folder.source.rescan('none.yaml');
    }
    const specs = (resources) => Object.fromEntries([...resources].map(({ metadata, spec }) => [metadata.name, spec]));
    await eventually(() => expect(specs(folder.snapshot.balancers.values())).toEqual(specs(held.values())));
  });
});

describe('identity', () => {
  test('generation follows the spec alone, and uid, age and generation outlast a restart', async () => {
    const folder = await startFolder({ 'shop.yaml': [shop] });
    const { uid, creationTimestamp } = folder.balancer('shop').metadata;
    await folder.source.writeStatus({ ...folder.balancer('shop'), status: { observedGeneration: 1 } });
    folder.save('shop.yaml', [{ ...shop, metadata: { name: 'shop', labels: { team: 'a' } } }, blog]);
    await eventually(() => expect(folder.balancer('shop').metadata.labels).toEqual({ team: 'a' }));
    expect(folder.balancer('shop')).toMatchObject({ metadata: { generation: 1 }, status: { observedGeneration: 1 } });
    await folder.restart(() => folder.save('shop.yaml', [moved, blog]));
    expect(folder.balancer('shop').metadata).toMatchObject({ uid, creationTimestamp, generation: 2 });
    expect(folder.balancer('blog').metadata.generation).toBe(1);
    expect(folder.balancer('blog').metadata.creationTimestamp > creationTimestamp).toBe(true);
  });

  test("a manifest's own creationTimestamp counts", async () => {
    const metadata = { name: 'shop', creationTimestamp: '2020-01-01T02:00:00+02:00' };
    const folder = await startFolder({ 'shop.yaml': [{ ...shop, metadata }] });
    expect(folder.balancer('shop').metadata.creationTimestamp).toBe('2020-01-01T00:00:00.000Z');
  });

  test('a resource that is deleted and created again is a new one, and gets no status of the old', async () => {
    const folder = await startFolder({ 'shop.yaml': [shop] });
    const old = folder.balancer('shop');
    rmSync(folder.path('shop.yaml'));
    await folder.source.rescan(folder.source.placeOf('Balancer', 'default/shop').file);
    expect(folder.names()).toEqual([]);
    folder.save('other.yaml', [blog, shop]);
    await folder.source.rescan('other.yaml');
    await folder.source.writeStatus({ ...old, status: { observedGeneration: 1 } });
    expect(folder.balancer('shop').metadata.uid).not.toBe(old.metadata.uid);
    expect(folder.balancer('shop').status).toBeUndefined();
    expect(folder.source.placeOf('Balancer', 'default/shop')).toEqual({ file: folder.path('other.yaml'), line: 9 });
  });

  test('a resource does not blink when it moves between files, in either order, or its file is replaced', async () => {
    const folder = await startFolder({ 'a.yaml': [shop, blog] });
    const scanned = () => folder.source.rescan('none.yaml');
    folder.save('a.yaml', [blog, balancer('sign', {})]);
    await eventually(() => expect(folder.balancer('sign')).toBeDefined(), { interval: 5 });
    folder.save('b.yaml', [shop]);
    await folder.outlastGrace();
    folder.save('c.yaml', [shop]);
    await folder.outlastGrace();
    rmSync(folder.path('b.yaml'));
    rmSync(folder.path('c.yaml'));
    await scanned();
    folder.save('c.yaml', [shop]);
    await folder.outlastGrace();
    expect(folder.changesOf('shop')).toEqual([]);
    expect(folder.source.placeOf('Balancer', 'default/shop').file).toBe(folder.path('c.yaml'));
  });

  test('a second definition is reported and ignored, after a restart too, until the first goes', async () => {
    const folder = await startFolder({ 'shop.yaml': [shop] });
    folder.save('copy.yaml', [moved]);
    const expected = {
      spec: shop.spec,
      unreadable: expect.stringMatching(/^copy.yaml:1: .*also defined at shop.yaml:1/),
    };
    await eventually(() => expect(folder.balancer('shop')).toMatchObject(expected));
    expect((await folder.restart()).balancer('shop')).toMatchObject(expected);
    rmSync(folder.path('shop.yaml'));
    await portBecomes(folder, 9090);
    expect(folder.balancer('shop').unreadable).toBeUndefined();
  });
});

describe('what a file last held', () => {
  test.each([
    ['unparsable', BROKEN, /^shop.yaml:3: .*tabs/],
    ['empty', '', /^shop.yaml: is empty/],
    ['cut off in its kind', 'apiVersion: evenkeel.dev/v1\nkind: Bal', /^shop.yaml:2: kind/],
    [
      'cut off before its spec',
      toYaml([{ ...shop, spec: undefined }]),
      /^shop.yaml:1: Balancer shop: spec: is required/,
    ],
  ])('stays while the file is %s, across a restart', async (_, content, message) => {
    const folder = await startFolder({ 'shop.yaml': [shop] });
    const { metadata } = folder.balancer('shop');
    folder.save('shop.yaml', content);
    await folder.outlastGrace();
    const expected = { metadata, spec: shop.spec, unreadable: expect.stringMatching(message) };
    expect(folder.balancer('shop')).toMatchObject(expected);
    expect((await folder.restart()).balancer('shop')).toMatchObject(expected);
    folder.save('shop.yaml', [shop]);
    await eventually(() => expect(folder.balancer('shop').unreadable).toBeUndefined());
    expect(folder.balancer('shop').metadata).toEqual(metadata);
  });

  test('stays during a slow save in place whose first half is valid YAML', async () => {
    const folder = await startFolder({ 'shop.yaml': [shop, blog] });
    const text = toYaml([moved, blog]);
    const half = text.indexOf('9090') + 2;
    truncateSync(folder.path('shop.yaml'));
    appendFileSync(folder.path('shop.yaml'), text.slice(0, half));
    folder.save('sign.yaml', [balancer('sign', {})]);
    await eventually(() => expect(folder.balancer('sign')).toBeDefined(), { interval: 5 });
    appendFileSync(folder.path('shop.yaml'), text.slice(half));
    await portBecomes(folder, 9090);
    expect(folder.changesOf('shop').map(({ spec }) => spec.port)).toEqual([9090]);
    expect(folder.changesOf('blog')).toEqual([]);
  });

  test('a misspelt kind holds back only its own document, and is logged once', async () => {
    const folder = await startFolder({ 'all.yaml': [shop, blog] });
    folder.save('all.yaml', [moved, { ...blog, kind: 'Balanser' }]);
    await folder.outlastGrace();
    expect(folder.balancer('shop').spec.port).toBe(9090);
    expect(folder.balancer('blog').unreadable).toBe('all.yaml:10: kind: is not a known kind; did you mean "Balancer"?');
    expect(folder.output.match(/all.yaml:10/g)).toHaveLength(1);
    expect(await folder.registry.metrics()).toContain('evenkeel_folder_problems 1');
  });

  test('stays while the folder is away, across a restart, and the folder is followed when it is back', async () => {
    const folder = await startFolder({ 'sub/shop.yaml': [shop] });
    rmSync(folder.dir, { recursive: true });
    await eventually(() => expect(folder.balancer('shop').unreadable).toContain(`${folder.dir}: does not exist`));
    expect((await folder.restart()).names()).toEqual(['shop']);
    folder.save('sub/shop.yaml', [moved]);
    await portBecomes(folder, 9090);
    expect(folder.changesOf('shop')).not.toContain(undefined);
  });

  test('a first start waits for a folder that is not there', async () => {
    const folder = new Folder();
    rmSync(folder.dir, { recursive: true });
    const namesAtStart = folder.start().then(() => folder.names());
    await eventually(() => expect(folder.output).toContain('does not exist'));
    folder.save('shop.yaml', [shop]);
    expect(await namesAtStart).toEqual(['shop']);
  });

  test('a state folder that is damaged or cannot be written costs no resource', async () => {
    const folder = await startFolder({ 'shop.yaml': [shop] });
    const memory = join(folder.stateDir, 'folder');
    await folder.restart(() => {
      for (const name of readdirSync(memory)) {
        writeFileSync(join(memory, name), '{"format":1,"objects":[nul');
        mkdirSync(join(memory, `${name}.new`));
      }
    });
    expect(folder.names()).toEqual(['shop']);
    expect(folder.output).toMatch(/state file is unusable[^]*cannot record/);
  });
});

describe('Secrets, ConfigMaps and Services', () => {
  const reference = { kind: 'Secret', key: 'default/tls' };
  const stored = ({ stateDir }) =>
    readdirSync(join(stateDir, 'folder'))
      .map((name) => readFileSync(join(stateDir, 'folder', name), 'utf8'))
      .join('');

  test('a Secret is kept only while someone needs it, and outlasts its broken file', async () => {
    const encoded = Buffer.from('hunter2').toString('base64');
    const folder = await startFolder({ 'tls.yaml': [secret('tls', { key: 'hunter2' })] });
    const value = () => folder.snapshot.data(reference)?.key.toString();
    expect(value()).toBeUndefined();
    expect(stored(folder)).not.toContain(encoded);

    expect(folder.source.retain('a', [reference])).toBe(false);
    await eventually(() => expect(folder.changes).toMatchObject([reference]));
    expect(folder.source.retain('b', [reference])).toBe(true);
    folder.source.retain('a', []);
    expect(value()).toBe('hunter2');
    expect(statSync(join(folder.stateDir, 'folder')).mode & 0o077).toBe(0);

    await folder.restart(() => folder.save('tls.yaml', BROKEN));
    expect(folder.source.retain('b', [reference])).toBe(true);
    expect(value()).toBe('hunter2');
    folder.save('tls.yaml', [secret('tls', { key: 'hunter2', more: 'x' })]);
    await eventually(() => expect(folder.snapshot.data(reference).more).toBeDefined());

    folder.source.retain('b', []);
    expect(value()).toBeUndefined();
    await eventually(() => expect(stored(folder)).not.toContain(encoded));
  });

  test('an absent Secret is known to be so at once, and its coming and going are reported', async () => {
    const folder = await startFolder({ 'same-name.yaml': [configMap('tls', { key: 'x' })] });
    expect(folder.source.retain('a', [reference])).toBe(true);
    folder.save('tls.yaml', [secret('tls', { key: 'one' })]);
    await eventually(() => expect(folder.snapshot.data(reference)).toEqual({ key: Buffer.from('one') }));
    rmSync(folder.path('tls.yaml'));
    await eventually(() => expect(folder.snapshot.data(reference)).toBeUndefined());
    expect(folder.changes).toMatchObject([reference, reference]);
  });

  test('a Secret that is first needed while its file is broken proves absent', async () => {
    const folder = await startFolder({ 'tls.yaml': [secret('tls', { key: 'one' })] });
    await folder.restart(() => folder.save('tls.yaml', BROKEN));
    await eventually(() => expect(folder.source.retain('a', [reference])).toBe(true));
    expect(folder.changes).toMatchObject([reference]);
    expect(folder.snapshot.data(reference)).toBeUndefined();
  });

  test('a slice that moves to another Service changes both', async () => {
    const slice = (service) => ({
      apiVersion: 'discovery.k8s.io/v1',
      kind: 'EndpointSlice',
      metadata: { name: 'one', labels: { 'kubernetes.io/service-name': service } },
      addressType: 'IPv4',
      ports: [{ port: 8080 }],
      endpoints: [{ addresses: ['10.99.0.2'] }, { addresses: ['not an address'] }],
    });
    const service = { apiVersion: 'v1', kind: 'Service', metadata: { name: 'web' }, spec: { ports: [{ port: 80 }] } };
    const folder = await startFolder({ 'web.yaml': [service, slice('web')] });
    expect(folder.snapshot.service('default/web')).toEqual({ ports: [{ name: '', port: 80, protocol: 'TCP' }] });
    expect(folder.snapshot.endpointSlices('default/web')[0].endpoints).toEqual([
      { address: '10.99.0.2', ready: true, serving: true, terminating: false },
    ]);
    folder.save('web.yaml', [service, slice('api')]);
    await eventually(() => expect(folder.changes.map(({ key }) => key)).toEqual(['default/web', 'default/api']));
    expect(folder.snapshot.endpointSlices('default/web')).toEqual([]);
  });
});

test('an edit among 1,000 Balancers in one file changes that one alone', async () => {
  const others = Array.from({ length: 999 }, (_, index) => balancer(`b${index}`, { port: 8080 }));
  const folder = await startFolder({ 'all.yaml': [shop, ...others] });
  const untouched = folder.balancer('b998');
  folder.save('all.yaml', `# one line more\n${toYaml([moved, ...others])}`);
  await portBecomes(folder, 9090);
  expect(folder.changes).toHaveLength(1);
  expect(folder.balancer('b998')).toBe(untouched);
  expect(folder.source.placeOf('Balancer', 'default/b0').line).toBe(10);
});
