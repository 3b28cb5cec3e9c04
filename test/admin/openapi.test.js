import { beforeAll, expect, test } from 'vitest';
import { z } from 'zod';
import { apiRoutes } from '../../src/admin/api/routes.ts';
import { listRoutes } from '../../src/admin/app.ts';
import { balancerSpecSchema } from '../../src/api/balancer.ts';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { adminClient } from './support.js';

let call, document, operations;

beforeAll(async () => {
  call = adminClient(await startEvenkeel());
  document = (await call('GET', '/api/openapi.json')).json();
  operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
  );
});

const validators = new Map();

function validator(schema) {
  if (validators.has(schema.$ref)) return validators.get(schema.$ref);
  const text = JSON.stringify({ ...schema, $defs: document.components.schemas });
  validators.set(schema.$ref, z.fromJSONSchema(JSON.parse(text.replaceAll('#/components/schemas/', '#/$defs/'))));
  return validators.get(schema.$ref);
}

test('the document lists exactly the routes that there are', () => {
  const routes = [...listRoutes({}).routes, ...apiRoutes({}).routes].filter(({ method }) => method !== 'ALL');
  expect(operations.map(({ method, path }) => `${method} ${path}`).sort()).toEqual(
    routes.map(({ method, path }) => `${method} ${path.replace(/:(\w+)/g, '{$1}')}`).sort(),
  );
});

test('it has every field of a Balancer', () => {
  const { properties } = document.components.schemas.Balancer.properties.spec;
  expect(Object.keys(properties)).toEqual(Object.keys(balancerSpecSchema.shape));
});

test('every operation takes and gives what the document says', async () => {
  const unused = new Set(operations.map(({ operationId }) => operationId));
  const use = async (id, status, body, { name = 'shop', query = '' } = {}) => {
    const { method, path, requestBody, responses } = operations.find(({ operationId }) => operationId === id);
    if (body) validator(requestBody.content['application/json'].schema).parse(body);
    const url = path.replace('{namespace}', 'default').replace('{name}', name) + query;
    const response = await call(method, url, body, { headers: { 'if-match': '*' } });
    expect(response.status, `${id}: ${response.text}`).toBe(status);
    const { content = {} } = responses[status < 400 ? status : 'default'];
    expect(Object.keys(content)).toEqual(response.text ? response.headers['content-type'].split(';', 1) : []);
    if (content['application/json']) validator(content['application/json'].schema).parse(response.json());
    unused.delete(id);
    return response;
  };
  const [port, backend, { cert, key }] = [
    await freePort(),
    await startBackend('one'),
    makeCertificate(['shop.example']),
  ];
  const site = balancer('shop', { port, cache: { valid: [{ for: '1m' }] }, healthCheck: {} });
  const server = backendServer('shop', 'shop', { address: backend.address });

  await use('getOpenApi', 200);
  await use('putCertificate', 200, { certificate: cert, key });
  for (const resource of [site, server]) {
    const { kind } = resource;
    await use(`create${kind}`, 201, resource);
    await use(`create${kind}`, 409, resource);
    await use(`replace${kind}`, 200, resource);
    await use(`patch${kind}`, 200, { metadata: { labels: { a: 'b' } } });
    for (const id of [`get${kind}`, `list${kind}s`, `listAll${kind}s`]) await use(id, 200);
  }
  await use('patchBalancer', 200, {}, { query: '?wait=30s' });
  await request(port);
  await eventually(async () => expect((await use('getPools', 200)).text).toContain('lastMinute'));
  await use('getTraffic', 200);
  expect((await use('getConfig', 200)).text).toContain(`:${port}`);
  expect((await use('purge', 200, { url: '/*' })).json()).toEqual({ removed: 1, replicas: 1 });
  await use('purge', 400, { url: 'nonsense' });
  await use('getBalancer', 404, undefined, { name: 'none' });
  for (const kind of ['BackendServer', 'Balancer']) await use(`delete${kind}`, 204);
  expect([...unused]).toEqual([]);
});

test('other methods and paths are refused as JSON', async () => {
  const wrong = await call('DELETE', '/api/balancers');
  expect([wrong.status, wrong.headers.allow]).toEqual([405, 'GET']);
  expect((await call('GET', '/api/balancer')).json().message).toContain('/api/openapi.json');
});
