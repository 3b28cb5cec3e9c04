/** Puts the layers together. */
import type { Hono } from 'hono';
import type { Logger } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';
import { probesApp } from '../admin/probes.js';
import { parseEndpoint, serve } from '../admin/serve.js';
import { normaliseIp } from '../api/address.js';
import { Backends } from '../backends/backends.js';
import type { Peers } from '../controller/cluster/peers.js';
import { Controller } from '../controller/controller.js';
import { has, parseCapabilities } from '../nginx/capabilities.js';
import type { Environment } from '../nginx/context.js';
import { descriptorLimit, usableCpus } from '../nginx/driver/allowance.js';
import { NginxDriver } from '../nginx/driver/driver.js';
import { createFolders } from '../nginx/driver/files.js';
import { hasIpv6 } from '../nginx/driver/ports.js';
import { type Layout, layoutOf } from '../nginx/layout.js';
import { ChildNginx } from '../nginx/process/child.js';
import type { NginxProcess } from '../nginx/process/process.js';
import { SidecarNginx } from '../nginx/process/sidecar.js';
import { SystemdNginx } from '../nginx/process/systemd.js';
import { renderStandalone, type Standalone } from '../nginx/standalone.js';
import { leaveJanitor } from '../nginx/traffic/janitor.js';
import { trafficLog } from '../nginx/traffic/logs.js';
import { TrafficReader } from '../nginx/traffic/reader.js';
import { type Tuning, tuningSchema } from '../nginx/tuning.js';
import { reservedPorts } from '../plan/lines.js';
import type { Objection } from '../plan/model.js';
import type { Policy } from '../plan/policy.js';
import type { Source } from '../sources/source.js';
import { buildAdmin } from './admin.js';
import { ownAddresses, reachableAt } from './machine.js';
import type { Options } from './options/options.js';
import { startProxying } from './proxying.js';

/** What the parts that only a cluster has are attached to, before the controller starts. */
export interface ClusterParts {
  controller: Controller;
  /** Add routes with `probes.route(…)` or `probes.get(…)`. */
  probes: Hono;
  probesPort: number;
  /** The present config, with members written in and Secrets only referred to. */
  renderStandalone(objection: Objection): Standalone;
}

/** A source, and what has to run beside the controller for it. */
export interface Connection {
  source: Source;
  /** The other replicas, where there can be any. */
  peers?: Peers;
  attach(parts: ClusterParts): Promise<void>;
  stop(): Promise<void>;
}

export interface Running {
  /** Resolves when nginx serves the resources. Rejects if it never will. */
  ready: Promise<void>;
  stop(): Promise<void>;
}

interface Base {
  options: Options;
  log: Logger;
  registry: Registry;
  /** Has `action` run on stopping, before those that were registered earlier. */
  onStop: (action: () => Promise<void>) => void;
}

/** Each source is loaded only when it is used: the Kubernetes client is large. */
async function connect({ options, log, registry }: Base): Promise<Connection> {
  const { dir, stateDir, namespace } = options;
  if (dir === undefined) return (await import('./cluster.js')).connectCluster(options, log, registry);
  const { FolderSource } = await import('../sources/folder/source.js');
  const source = new FolderSource({ dir, stateDir, namespaces: namespace, log, registry });
  return { source, attach: async ({ controller }) => controller.setLeading(true), stop: () => source.stop() };
}

async function nginxProcess({ options, log }: Base, layout: Layout): Promise<NginxProcess> {
  const common = { binary: options.nginx, layout, log };
  switch (options.reload) {
    case 'child':
      return new ChildNginx(common);
    case 'systemd':
      return new SystemdNginx({ ...common, unit: options.systemdUnit });
    case 'sidecar':
      return new SidecarNginx(common);
  }
}

/** A worker is given two descriptors for each connection, and a child cannot have more than its parent may. */
function tuningOf(options: Options): Tuning {
  const mostConnections = options.reload === 'child' ? Math.floor(descriptorLimit() / 2) : Infinity;
  return {
    ...tuningSchema.parse(options),
    workers: options.workers ?? usableCpus(),
    workerConnections: Math.min(options.workerConnections, mostConnections),
  };
}

async function buildController(base: Base, source: Source, ownPorts: Set<number>): Promise<[Controller, Environment]> {
  const { options, log, registry } = base;
  const layout = layoutOf(options.stateDir);
  await createFolders(layout);
  const nginx = await nginxProcess(base, layout);
  const capabilities = parseCapabilities(await nginx.describe(), options.nginxModules);
  const policy: Policy = {
    allowLocalBackends: options.allowLocalBackends ?? options.dir !== undefined,
    ownPorts,
    ownAddresses: ownAddresses(),
    listensOn:
      options.bind === undefined || ['0.0.0.0', '::'].includes(options.bind) ? 'all' : normaliseIp(options.bind),
    ownFolders: [options.stateDir, layout.sockets],
  };
  const backends = new Backends({
    snapshot: source.snapshot,
    policy,
    log,
    registry,
    options,
    nativeLeastTime: has(capabilities, 'leastTime'),
  });
  base.onStop(() => backends.stop());
  const responderPort = has(capabilities, 'resolve') ? await backends.listen(options.stateDir) : undefined;
  for (const port of responderPort === undefined ? [] : reservedPorts(responderPort)) ownPorts.add(port);
  const asRoot = process.getuid?.() === 0;
  if (asRoot) log.warn("running as root, and so are nginx's workers; run Evenkeel as a user of its own in production");
  log.info({ nginx: capabilities.version, memberChanges: responderPort === undefined ? 'reload' : 'live' }, 'starting');
  const environment: Environment = {
    capabilities,
    layout,
    responderPort,
    tuning: tuningOf(options),
    bind: options.bind,
    ipv6: await hasIpv6(),
    membersOf: (pool) => backends.members(pool),
    managed: { asRoot, countsTraffic: options.trafficMetrics },
  };
  const driver = new NginxDriver(environment, nginx, log);
  const { class: className, stateDir } = options;
  return [new Controller({ source, backends, driver, policy, className, stateDir, registry, log }), environment];
}

function countTraffic({ options, log, registry, onStop }: Base, controller: Controller, layout: Layout): void {
  const reader = new TrafficReader(trafficLog(layout), (tally) => controller.traffic.book(tally), log, registry);
  reader.start();
  onStop(async () => reader.stop());
  if (options.reload === 'child') leaveJanitor(layout);
}

async function boot(base: Base): Promise<void> {
  const { options, registry } = base;
  const adminEndpoint = parseEndpoint(options.admin);
  const addresses = reachableAt(options.bind);
  // The probes answer from the first moment, since a sidecar's nginx may be long in coming.
  let probes = probesApp(registry);
  const probesServer = await serve(parseEndpoint(options.probes), '--probes', () => probes);
  base.onStop(() => probesServer.close());

  const connection = await connect(base);
  const ownPorts = new Set([probesServer.port]);
  const [controller, environment] = await buildController(base, connection.source, ownPorts);
  base.onStop(() => controller.stop());
  base.onStop(() => connection.stop());
  controller.addObserver(() => ({ addresses }));
  if (options.trafficMetrics) countTraffic(base, controller, environment.layout);

  const purging = await startProxying({ ...base, controller, layout: environment.layout, peers: connection.peers });
  const admin = await buildAdmin({ options, log: base.log, controller, connection, purging });
  const adminServer = await serve(adminEndpoint, '--admin', () => admin);
  base.onStop(() => adminServer.close());
  ownPorts.add(adminServer.port);

  const fullProbes = probesApp(registry, controller);
  const { tuning, membersOf } = environment;
  await connection.attach({
    controller,
    probes: fullProbes,
    probesPort: probesServer.port,
    renderStandalone: (objection) => renderStandalone({ revision: controller.revision, membersOf, tuning, objection }),
  });
  probes = fullProbes;
  await controller.start();
  base.log.info({ admin: options.admin }, 'ready');
}

export async function startEvenkeel(options: Options, log: Logger): Promise<Running> {
  const registry = new Registry();
  // At its usual 10 ms, sampling the event loop's delay would be most of an idle controller's work.
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 200 });
  const actions: (() => Promise<void>)[] = [];
  let stopping = false;
  const onStop = (action: () => Promise<void>): void => {
    actions.push(action);
    if (stopping) throw new Error('stopped while starting');
  };
  const ready = boot({ options, log, registry, onStop }).catch((error: unknown) => {
    if (!stopping) throw error;
  });
  return {
    ready,
    async stop() {
      stopping = true;
      for (let action = actions.pop(); action; action = actions.pop()) {
        await action().catch((error: unknown) => log.warn({ err: error }, 'a part did not stop cleanly'));
      }
    },
  };
}
