import { join } from 'node:path';
import { cleanUp } from './cleanup.js';
import { endpointSlice } from './cluster-manifests.js';
import { startSidecar } from './cluster-sidecar.js';
import { Evenkeel } from './evenkeel.js';
import { freePort } from './ports.js';
import { ROOT } from './tools.js';
import { eventually } from './wait.js';

export const CHART = join(ROOT, 'charts/evenkeel');

/** Evenkeel on an API server. Unless `localBackends` is false, it may use backends on loopback. */
export class ClusterEvenkeel extends Evenkeel {
  constructor(kubeconfig, { args = [], localBackends = true, ...options } = {}) {
    const local = localBackends ? ['--allow-local-backends'] : [];
    super({ ...options, args: ['--kubeconfig', kubeconfig, ...local, ...args] });
  }
}

/** A release of the chart on a control plane. Its replicas are local processes, and this class plays the kubelet. */
class Install {
  replicas = [];
  #started = 0;

  constructor(cluster, namespace) {
    Object.assign(this, { cluster, namespace });
  }

  object(apiVersion, kind, name = 'evenkeel') {
    return { apiVersion, kind, metadata: { namespace: this.namespace, name } };
  }

  /** `verb` is install or upgrade. The CRDs are left to `startCluster`, which takes them from the schemas. */
  async release(verb, values) {
    const input = JSON.stringify({ crds: { install: false }, ...values });
    await this.cluster.helm([verb, 'evenkeel', CHART, '-n', this.namespace, '-f', '-'], { input });
  }

  /** A kubeconfig with the chart's ServiceAccount. */
  async kubeconfig({ link } = {}) {
    const { cluster, namespace } = this;
    return cluster.kubeconfigFor({ token: await cluster.tokenOf(namespace, 'evenkeel'), link, namespace });
  }

  /**
   * Starts a replica with the account and the arguments that the chart gives it, and its nginx in the sidecar script.
   * `host` is the address that it serves on, which replicas that run side by side must have. `link` is from
   * `cluster.link()`. Other options are those of `Evenkeel`.
   */
  async startReplica({ host, link, args = [], wait = true, ...options } = {}) {
    const { spec } = await this.cluster.get(this.object('apps/v1', 'Deployment'));
    const charted = spec.template.spec.containers[0].args.filter((arg) => !/^(run$|--state-dir=|--probes=)/.test(arg));
    const name = `replica-${++this.#started}`;
    const probesPort = await freePort();
    const own = ['--replica-name', name, '--probes', `:${probesPort}`, ...(host ? ['--bind', host] : [])];
    const all = [...charted, ...own, '--service-port-delay', '1ms', ...args];
    const replica = new ClusterEvenkeel(await this.kubeconfig({ link }), { ...options, args: all });
    Object.assign(replica, { name, host: host ?? '10.99.0.1', probesPort });
    this.replicas.push(replica);
    cleanUp(() => this.forget(replica));
    replica.sidecar = startSidecar(replica);
    await replica.start({ wait });
    if (wait) await this.announce(replica);
    return replica;
  }

  /** Lists a replica among the endpoints of the peers' Service, as ready unless `conditions` say otherwise. */
  async announce(replica, conditions) {
    const endpoint = { address: replica.host, pod: replica.name, ...conditions };
    const ports = [{ name: 'probes', port: replica.probesPort }];
    replica.slice = endpointSlice(`${this.namespace}/${replica.name}`, 'evenkeel-peers', ports, [endpoint]);
    await this.cluster.write(replica.slice);
  }

  /** Takes a replica out of the endpoints, as when its pod has gone. */
  async forget(replica) {
    this.replicas = this.replicas.filter((other) => other !== replica);
    if (replica.slice) await this.cluster.remove(replica.slice);
    replica.slice = undefined;
  }

  async stopReplica(replica) {
    await replica.stop();
    await Promise.all([replica.sidecar.kill(), this.forget(replica)]);
  }

  /** Waits until one of the replicas holds the Lease, and gives it. */
  leader() {
    return eventually(async () => {
      const holder = (await this.cluster.get(this.object('coordination.k8s.io/v1', 'Lease')))?.spec.holderIdentity;
      const leader = this.replicas.find(({ name }) => name === holder);
      if (!leader) throw new Error(`the Lease is held by "${holder}"`);
      return leader;
    });
  }
}

/** Installs the chart, as the release "evenkeel", in a namespace that enforces the restricted standard. */
export async function installChart(cluster, { namespace = 'evenkeel', values } = {}) {
  await cluster.createNamespace(namespace, { 'pod-security.kubernetes.io/enforce': 'restricted' });
  const install = new Install(cluster, namespace);
  await install.release('install', values);
  return install;
}
