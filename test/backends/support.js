import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { decode, encode } from 'dns-packet';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { expect } from 'vitest';
import { z } from 'zod';
import { parseAddress } from '../../src/api/address.ts';
import { poolSettings } from '../../src/api/settings/pool.ts';
import { Backends } from '../../src/backends/backends.ts';
import { startBackend } from '../support/backend.js';
import { cleanUp } from '../support/cleanup.js';
import { request, tally } from '../support/client.js';
import { backendServer, balancer } from '../support/manifests.js';
import { OPEN_POLICY } from '../support/snapshot.js';
import { eventually } from '../support/wait.js';

export function startBackends(...names) {
  return Promise.all(names.map((name) => startBackend(name)));
}

let sites = 0;

/** A Balancer with a hostname of its own on `port`, and helpers for its BackendServers and its traffic. */
export function siteOn(port, spec = {}) {
  const name = `site-${sites++}`;
  const host = `${name}.test`;
  const options = (given) => (index) => ({ host, ...(typeof given === 'function' ? given(index) : given) });
  return {
    host,
    balancer: balancer(name, { port, hostnames: [host], ...spec }),
    /** `backend` is a running backend, or only a name where `fields` give the target. */
    server: (backend, fields) =>
      backendServer(`${name}-${backend.name ?? backend}`, name, {
        ...(backend.address && { address: backend.address }),
        ...fields,
      }),
    get: (given) => request(port, { host, ...given }),
    tally: (count, given) => tally(count, port, options(given)),
    /** Waits until requests reach exactly these backends, or get exactly these statuses. */
    reaches: (names, given) =>
      eventually(async () => {
        const counts = await tally(Math.max(12, 3 * names.length), port, options(given));
        expect(Object.keys(counts).sort()).toEqual(names.toSorted());
      }),
  };
}

/** A pool as the plan makes it. A server is an address, or `{address or service, …fields}`. */
export function poolOf(servers, { transport = 'http', id = 'pool', hostnames = [], ...settings } = {}) {
  const defaults = { weight: 1, availability: 'Available', maxConnections: 0, maxFails: 1, failTimeout: '10s' };
  return {
    id,
    balancer: 'default/shop',
    name: 'default',
    transport,
    settings: z.strictObject(poolSettings).parse(settings),
    hostnames,
    materials: {},
    servers: servers.map((server, index) => {
      const { address, service, port = 80, ...fields } = typeof server === 'string' ? { address: server } : server;
      const target = service ? { kind: 'service', service, port } : parseAddress(address);
      return { key: `default/s${index}`, target, ...defaults, ...fields };
    }),
  };
}

/** A snapshot of Services only: `{key: {service, slices}}`, which may be changed later. */
export function servicesSnapshot(services = {}) {
  return { service: (key) => services[key]?.service, endpointSlices: (key) => services[key]?.slices ?? [] };
}

/** The backends layer by itself, in this process. */
export function makeBackends({ services, policy, options, ...rest } = {}) {
  const backends = new Backends({
    snapshot: servicesSnapshot(services),
    policy: { ...OPEN_POLICY, ...policy },
    log: pino({ level: 'silent' }),
    registry: new Registry(),
    options: { resolver: [], resolverIpv4Only: false, ...options },
    ...rest,
  });
  cleanUp(() => backends.stop());
  return backends;
}

export async function udpSocket(host = '127.0.0.1') {
  const socket = createSocket('udp4');
  await once(socket.bind(0, host), 'listening');
  cleanUp(() => socket.close());
  return socket;
}

/** A DNS server for `zone`, a map of names to addresses. `failing` makes it answer SERVFAIL, if a suffix only there. */
export async function startDns(zone, ttl = 1) {
  const socket = await udpSocket();
  const dns = { zone, ttl, failing: false, questions: [], address: `127.0.0.1:${socket.address().port}` };
  socket.on('message', (message, { port }) => {
    const { id, questions } = decode(message);
    const [{ name, type }] = questions;
    dns.questions.push(`${type} ${name}`);
    const fails = dns.failing === true || (dns.failing && name.endsWith(dns.failing));
    const found = fails ? [] : (dns.zone[name] ?? []).filter((ip) => ip.includes(':') === (type === 'AAAA'));
    const answers = found.map((data) => ({ name, type, ttl: dns.ttl, data }));
    const flags = 0x180 | (fails ? 2 : dns.zone[name] ? 0 : 3);
    socket.send(encode({ id, type: 'response', flags, questions, answers }), port, '127.0.0.1');
  });
  return dns;
}

/** A handler that answers only once `release` is called, and `waiting` for the requests that it holds. */
export function holding() {
  const waiting = [];
  return {
    waiting,
    handler: (incoming, response) => (incoming.url === '/hold' ? waiting.push(response) : response.end()),
    release: () => waiting.splice(0).forEach((response) => response.end()),
  };
}
