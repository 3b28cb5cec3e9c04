/** Puts together what only a cluster has. */
import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { hostname } from 'node:os';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import { toMilliseconds } from '../api/units.js';
import type { Duty } from '../controller/cluster/duty.js';
import { Peers } from '../controller/cluster/peers.js';
import { Publisher } from '../controller/cluster/publisher.js';
import { Replica, type ReplicaParts } from '../controller/cluster/replica.js';
import { ServicePorts } from '../controller/cluster/service-ports.js';
import { ApiClient } from '../sources/kubernetes/client.js';
import { KubernetesConfigOutput } from '../sources/kubernetes/config-output.js';
import { type Credentials, kubeconfigCredentials, podCredentials } from '../sources/kubernetes/credentials.js';
import { KubernetesFrontService } from '../sources/kubernetes/front-service.js';
import { KubernetesLease } from '../sources/kubernetes/lease.js';
import { watchMetrics } from '../sources/kubernetes/metrics.js';
import { KubernetesPeerDirectory } from '../sources/kubernetes/peer-directory.js';
import { KubernetesSource } from '../sources/kubernetes/source.js';
import type { ApiConnection } from '../sources/kubernetes/watch.js';
import type { Options } from './options/options.js';
import type { ClusterParts, Connection } from './wiring.js';

export interface ClusterConnection extends Connection {
  /** Calls to and from the other replicas. Undefined without --peers. */
  peers?: Peers;
  credentials: Credentials;
}

/** Neither $KUBECONFIG nor ~/.kube/config is tried: a controller must not start on whichever cluster was used last. */
async function credentialsOf({ kubeconfig }: Options): Promise<Credentials> {
  if (kubeconfig !== undefined) return kubeconfigCredentials(kubeconfig);
  const { KUBERNETES_SERVICE_HOST: host, KUBERNETES_SERVICE_PORT: port = '443' } = process.env;
  if (host) return podCredentials(host, port);
  throw new Error('this is not a pod, so say where the resources are: --dir FOLDER or --kubeconfig FILE');
}

function dutiesOf(options: Options, api: ApiConnection, namespace: string, parts: ClusterParts): Duty[] {
  const { service, publishConfigMap } = options;
  const duties: Duty[] = [];
  if (service !== undefined) {
    const front = new KubernetesFrontService(api, namespace, service);
    duties.push(new ServicePorts(front, parts.controller, toMilliseconds(options.servicePortDelay), api.log));
  }
  if (publishConfigMap !== undefined) {
    const output = new KubernetesConfigOutput(api, namespace, publishConfigMap);
    duties.push(new Publisher(output, parts.controller, (objection) => parts.renderStandalone(objection), api.log));
  }
  return duties;
}

function groupOf({ peers }: Options, api: ApiConnection, namespace: string, name: string): ReplicaParts['group'] {
  if (peers === undefined) return undefined;
  const directory = new KubernetesPeerDirectory(api, namespace, peers, name);
  return { directory, peers: new Peers(directory, name) };
}

function leaseOf({ lease, leaseDuration }: Options, api: ApiConnection, namespace: string): ReplicaParts['lease'] {
  if (lease === undefined) return undefined;
  return { store: new KubernetesLease(api.client, namespace, lease), durationMs: toMilliseconds(leaseDuration) };
}

export async function connectCluster(options: Options, log: Logger, registry: Registry): Promise<ClusterConnection> {
  if (options.peers !== undefined && options.replicaName === undefined) {
    throw new Error("--peers needs --replica-name, the name of this replica's pod");
  }
  const credentials = await credentialsOf(options);
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const api: ApiConnection = {
    client: new ApiClient(credentials),
    log,
    metrics: watchMetrics(registry),
    watchTimeoutMs: toMilliseconds(options.watchTimeout),
    signal: stopping.signal,
  };
  const namespace = options.ownNamespace ?? credentials.namespace;
  const name = options.replicaName ?? `${hostname()}-${randomBytes(4).toString('hex')}`;
  const source = new KubernetesSource(api, options.namespace);
  const group = groupOf(options, api, namespace, name);
  let replica: Replica | undefined;
  return {
    source,
    credentials,
    peers: group?.peers,
    async attach(parts) {
      const [lease, duties] = [leaseOf(options, api, namespace), dutiesOf(options, api, namespace, parts)];
      if (group) parts.probes.route('/peers', group.peers.routes());
      replica = new Replica({
        name,
        controller: parts.controller,
        snapshot: source.snapshot,
        lease,
        group,
        duties,
        log,
      });
      replica.start();
    },
    async stop() {
      await Promise.all([source.stop(), replica?.stop()]);
      stopping.abort();
      group?.peers.close();
      api.client.close();
    },
  };
}
