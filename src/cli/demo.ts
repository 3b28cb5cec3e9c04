import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { joinHostPort } from '../api/address.js';
import { findCondition } from '../api/conditions.js';
import { messageOf } from '../api/fault.js';
import type { Resource } from '../api/resources.js';
import { listAll, urlOf } from './admin-client.js';
import { type ClientOptions, demoOptions } from './options/commands.js';
import { type Environment, resolveOptions } from './options/resolve.js';
import { createLogger, serve, stopRequested } from './run.js';

const EXAMPLE = new URL('../../examples/demo/', import.meta.url);
/** The ports that the example names. */
const BALANCER_PORT = 8080;
const BACKEND_PORTS = { blue: 9001, green: 9002 };
const READY_LIMIT_MS = 60_000;

/** Listens on `port` or, if that cannot be had and `insist` is off, on any that is free. */
async function listen(server: Server, host: string, port: number, insist = false): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    if (insist) throw new Error(`cannot use --port ${port}: ${messageOf(error)}`);
    await once(server.listen(0, host), 'listening');
  }
  return (server.address() as AddressInfo).port;
}

async function findPort(host: string, port: number, insist = false): Promise<number> {
  const server = createServer();
  const found = await listen(server, host, port, insist);
  await once(server.close(), 'close');
  return found;
}

/** Only a default gives way to another program. */
async function findAddress(address: string, usual: string): Promise<string> {
  const [host = '', port] = usual.split(':');
  return address === usual ? `${host}:${await findPort(host, Number(port))}` : address;
}

/** Gives the port that each got, by the port in the example. They end with the process. */
async function startBackends(): Promise<Map<number, number>> {
  const ports = new Map<number, number>();
  for (const [name, port] of Object.entries(BACKEND_PORTS)) {
    const server = createServer({ keepAliveTimeout: 120_000 }, (_request, response) => {
      response.setHeader('Content-Type', 'text/plain').end(`Hello from ${name}\n`);
    });
    ports.set(port, await listen(server, '127.0.0.1', port));
  }
  return ports;
}

function copyExample(dir: string, ports: ReadonlyMap<number, number>): void {
  mkdirSync(dir);
  for (const name of readdirSync(EXAMPLE)) {
    const text = readFileSync(new URL(name, EXAMPLE), 'utf8');
    writeFileSync(
      join(dir, name),
      text.replace(/\b\d{4}$/gm, (port) => String(ports.get(Number(port)) ?? port)),
    );
  }
}

async function untilServing(client: ClientOptions): Promise<void> {
  const deadline = performance.now() + READY_LIMIT_MS;
  for (;;) {
    const lists = await Promise.all(['balancers', 'backendservers'].map((kind) => listAll<Resource>(client, kind)));
    const conditions = lists.flatMap(({ items }) =>
      items.map(({ status }) => findCondition(status?.conditions, 'Ready')),
    );
    const waiting = conditions.filter((ready) => ready?.status !== 'True');
    if (waiting.length === 0) return;
    if (performance.now() > deadline) throw new Error(`the demo did not become ready: ${waiting[0]?.message}`);
    await sleep(50);
  }
}

function welcome(balancer: string, admin: string, dir: string): string {
  const url = `${urlOf(balancer)}/`;
  return `
Evenkeel is balancing two sample backends. In another terminal, see them take turns:

  curl ${url} ${url} ${url} ${url}

Console:    ${urlOf(admin)}/
Manifests:  ${dir} (edit them, and the traffic follows)

Ctrl-C stops the demo and removes its files.`;
}

export async function demo(flags: Record<string, unknown>, env: Environment): Promise<void> {
  const stopping = stopRequested();
  const { port: wanted, ...given } = resolveOptions(demoOptions, flags, env);
  const usual = demoOptions.parse({});
  const port = await findPort(given.bind, wanted ?? BALANCER_PORT, wanted !== undefined);
  const admin = await findAddress(given.admin, usual.admin);
  const probes = await findAddress(given.probes, usual.probes);
  const folder = mkdtempSync(join(tmpdir(), 'evenkeel-demo-'));
  try {
    const dir = join(folder, 'manifests');
    copyExample(dir, (await startBackends()).set(BALANCER_PORT, port));
    const options = { ...given, dir, admin, probes, stateDir: resolve(given.stateDir ?? join(folder, 'state')) };
    await serve(options, createLogger(given.logLevel), stopping, async () => {
      await untilServing(options);
      console.log(welcome(joinHostPort(given.bind, port), admin, dir));
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
