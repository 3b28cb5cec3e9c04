import { describe, expect, test } from 'vitest';
import { normaliseHostname, parseAddress } from '../../src/api/address.ts';
import { parseBackendServerSpec } from '../../src/api/backend-server.ts';
import { parseBalancerSpec } from '../../src/api/balancer.ts';
import { formatFaults } from '../../src/api/fault.ts';
import { toBytes, toMilliseconds } from '../../src/api/units.ts';

const faultsOf = (parsed) => formatFaults(parsed.faults ?? []);
const https = { protocol: 'HTTPS', tls: { secretName: 'a' } };

describe('a Balancer', () => {
  test.each([
    [{ hostname: ['a'] }, 'spec.hostname: is not a known field; did you mean "hostnames"?'],
    [
      { routes: [{ path: '/', pathtype: 'Exact' }] },
      'spec.routes[0].pathtype: is not a known field; did you mean "pathType"?',
    ],
    [{ algorithm: 'least_conn' }, 'did you mean "LeastConnections"?'],
    [{ protocol: 'https' }, 'did you mean "HTTPS"?'],
    [{ port: '80' }, 'spec.port: must be a number, without quotes, not "80"'],
    [{ port: 65536 }, 'spec.port: must be at most 65535'],
    [{ hostnames: ['https://a.test'] }, 'spec.hostnames[0]: must be a name such as'],
    [{ hostnames: [`${'a'.repeat(64)}.test`] }, 'at most 63 characters between dots'],
    [{ hostnames: Array(10_001).fill('a') }, 'spec.hostnames: must have at most 10000 items'],
    [{ protocol: 'HTTPS' }, 'needs tls.secretName'],
    [{ tls: { secretName: 'a' } }, 'spec.tls: applies only to protocol HTTPS'],
    [{ ...https, port: 80, tls: { secretName: 'a', redirect: {} } }, 'spec.tls.redirect.port: '],
    [{ routes: [{ path: 'api' }] }, 'spec.routes[0].path: path must start with "/"'],
    [
      { routes: [{ path: '/(a', pathType: 'Regex' }] },
      'spec.routes[0].path: must be a valid regular expression (unterminated group)',
    ],
    [{ routes: [{ path: '/(?<host>.*)', pathType: 'Regex' }] }, 'must not have named groups'],
    [{ routes: [{ path: '/a' }, { path: '/a/' }] }, 'spec.routes[1].path: matches the same requests as routes[0]'],
    [{ pools: [{ name: 'a' }, { name: 'a' }] }, 'spec.pools: give each pool once'],
    [{ keepAlive: { timeout: '5' } }, 'spec.keepAlive.timeout: must be a duration'],
    [{ backendProtocol: 'UWSGI', keepAlive: {} }, 'spec.keepAlive: applies only to backendProtocol HTTP, '],
    ['text', 'spec: must be a mapping of fields'],
  ])('%j is refused', (spec, message) => {
    expect(faultsOf(parseBalancerSpec(spec))).toContain(message);
  });

  test('gets its defaults, and a field with no value counts as absent', () => {
    expect(parseBalancerSpec({ hostnames: null }).value).toEqual({ className: 'evenkeel', protocol: 'HTTP' });
  });

  test.each(['(?i)\\.php$', '^/a++b', '(?>a|b)c', '(?<!x)y'])('may use the PCRE pattern %s', (path) => {
    expect(faultsOf(parseBalancerSpec({ routes: [{ path, pathType: 'Regex' }] }))).toBe('');
  });
});

describe('a BackendServer', () => {
  const balancerRef = { name: 'a' };
  test.each([
    [{ address: 'a' }, 'spec.balancerRef: is required'],
    [{ balancerRef }, 'set exactly one of address and service'],
    [{ balancerRef, address: 'a', service: { name: 'a', port: 80 } }, 'set exactly one of address and service'],
    [{ balancerRef, address: 'http://a:80' }, 'spec.address: must be an address such as'],
    [{ balancerRef, address: 'a', weight: 0 }, 'spec.weight: must be at least 1'],
    [{ balancerRef, address: 'a', availability: 'backup' }, 'did you mean "Backup"?'],
  ])('%j is refused', (spec, message) => {
    expect(faultsOf(parseBackendServerSpec(spec))).toContain(message);
  });
});

test.each([
  ['10.0.0.1', { kind: 'ip', ip: '10.0.0.1' }],
  ['[0:0::1]:8080', { kind: 'ip', ip: '::1', port: 8080 }],
  ['[::ffff:127.0.0.1]:80', { kind: 'ip', ip: '127.0.0.1', port: 80 }],
  ['App.Test.:80', { kind: 'name', name: 'app.test.', port: 80 }],
  ['unix:/run/a.sock', { kind: 'unix', path: '/run/a.sock' }],
  ['::1', undefined],
  ['a:0', undefined],
  ['a:65536', undefined],
  ['127.1', undefined],
  ['0x7f000001', undefined],
  ['10.0.0.256', undefined],
])('the address %s', (text, expected) => {
  expect(parseAddress(text)).toEqual(expected);
});

test.each([
  ['Shop.Example.COM.', 'shop.example.com'],
  ['*.Bücher.example', '*.xn--bcher-kva.example'],
  ['a..b', undefined],
  ['a.*.b', undefined],
  ['ü%41.test', undefined],
])('the hostname %s', (text, expected) => {
  expect(normaliseHostname(text)).toBe(expected);
});

test('durations and sizes', () => {
  expect(['500ms', '1m30s', '2d'].map(toMilliseconds)).toEqual([500, 90_000, 172_800_000]);
  expect([7, '10Mi', '2k'].map(toBytes)).toEqual([7, 10_485_760, 2000]);
});
