// The chart's values. values.yaml, values.schema.json and the reference in the chart's README are made from this.
import { z } from 'zod';
import { cidr, label, objectName } from '../dist/api/fields.js';
import { optionsSchema } from '../dist/cli/options/options.js';

/** Flags that the chart sets itself, or that have no place in a pod. */
const NOT_OPTIONS = `dir kubeconfig stateDir nginx reload systemdUnit admin token tokenFile probes class namespace
  ownNamespace replicaName lease peers service publishConfigMap trustedProxies`.split(/\s+/);

const value = (schema, initial, description) => schema.default(initial).describe(description);
const toggle = (initial, description) => value(z.boolean(), initial, description);
const count = (least, initial, description) => value(z.int().min(least), initial, description);
const text = (initial, description) => value(z.string(), initial, description);
const name = (schema, description) => value(z.union([z.literal(''), schema]), '', description);
const strings = (description) => value(z.record(z.string(), z.string()), {}, description);
const fields = (initial, description) => value(z.looseObject({}), initial, description);
const items = (description, initial = []) => value(z.array(z.looseObject({})), initial, description);

function image(what, repository, tag, tagDescription) {
  return z.strictObject({
    repository: text(repository, `The image of ${what}.`),
    tag: value(z.union([z.string(), z.int()]), tag, tagDescription),
    digest: text('', 'Pins the image, as "sha256:…".'),
    pullPolicy: value(z.enum(['Always', 'IfNotPresent', 'Never']), 'IfNotPresent', 'When the image is pulled.'),
  });
}

const serving = {
  replicaCount: count(0, 2, 'Pods. Each serves all traffic, and one also writes status.'),
  image: image(
    'the controller, built from the Dockerfile',
    'localhost/evenkeel',
    '',
    "The chart's appVersion if empty.",
  ),
  imagePullSecrets: items('Secrets for pulling both images.'),
  resources: fields(
    { requests: { cpu: '100m', memory: '256Mi' }, limits: { memory: '512Mi' } },
    "The controller's resources: enough for 1,000 Balancers and 10,000 endpoints.",
  ),
  nginx: z.strictObject({
    image: image('a stock nginx, with /bin/sh', 'nginx', '1.30', 'A stable release, 1.30 or later.'),
    resources: fields(
      { requests: { cpu: '250m', memory: '128Mi' }, limits: { memory: '1Gi' } },
      "nginx's resources. It runs one worker for each CPU of its limit, or two without a limit.",
    ),
    emptyDir: fields({}, "The volume with nginx's config, caches and buffered bodies: sizeLimit, medium."),
  }),
  className: value(label, 'evenkeel', 'Serve the Balancers with this className.'),
  watchNamespaces: value(z.array(label), [], 'Serve only these namespaces, with Roles in place of a ClusterRole.'),
  trustedProxies: value(z.array(cidr), [], 'Addresses or ranges whose X-Forwarded-* headers are believed.'),
  publishConfigMap: name(objectName, 'Also publish the config to this ConfigMap, for an nginx that runs elsewhere.'),
  options: value(
    z.strictObject(
      Object.fromEntries(Object.entries(optionsSchema.shape).filter(([key]) => !NOT_OPTIONS.includes(key))),
    ),
    {},
    'Any other flag of "evenkeel run", in camelCase: {workers: 4, accessLog: json}.',
  ),
  extraArgs: value(z.array(z.string()), [], 'More arguments for the controller, unchecked.'),
  extraEnv: items('More environment variables for the controller.'),
  extraVolumes: items('More volumes for the pod.'),
  extraVolumeMounts: items('Mounted at the same path in both containers.'),
};

const service = z.strictObject({
  enabled: toggle(true, 'Have the leader keep a Service with the ports of all Balancers.'),
  name: name(label, "The release's full name if empty. A new name is a new Service, with a new address."),
  type: value(z.enum(['LoadBalancer', 'NodePort', 'ClusterIP']), 'LoadBalancer', "The Service's type."),
  annotations: strings("The Service's annotations."),
  labels: strings("The Service's labels."),
  externalTrafficPolicy: value(z.enum(['Cluster', 'Local']), 'Cluster', "Local keeps the client's address."),
  ports: value(
    z.array(z.looseObject({ port: z.int().min(1).max(65_535) })),
    [],
    'Ports that are open with or without a Balancer, such as {port: 443, nodePort: 30443}.',
  ),
  spec: fields({}, 'More of its spec: loadBalancerClass, loadBalancerSourceRanges, ipFamilyPolicy and so on.'),
});

const spread = (topologyKey) => ({
  topologyKey,
  maxSkew: 1,
  whenUnsatisfiable: 'ScheduleAnyway',
  matchLabelKeys: ['pod-template-hash'],
});

const pods = {
  shutdownDelaySeconds: count(0, 5, 'How long a deleted pod still accepts connections, while it leaves the Service.'),
  terminationGracePeriodSeconds: count(1, 60, 'The delay and the draining of open connections together.'),
  minReadySeconds: count(0, 3, 'How long a new pod must be ready before an old one goes.'),
  strategy: fields(
    { type: 'RollingUpdate', rollingUpdate: { maxSurge: 1, maxUnavailable: 0 } },
    "The Deployment's strategy.",
  ),
  podDisruptionBudget: z.strictObject({
    enabled: toggle(true, 'Make a PodDisruptionBudget.'),
    maxUnavailable: value(
      z.union([z.int().min(0), z.string().regex(/^\d+%$/)]),
      1,
      'Pods that may be evicted at once.',
    ),
  }),
  autoscaling: z.strictObject({
    enabled: toggle(false, 'Make a HorizontalPodAutoscaler, and leave the number of replicas to it.'),
    minReplicas: count(1, 2, 'The fewest pods.'),
    maxReplicas: count(1, 10, 'The most pods.'),
    targetCPUUtilizationPercentage: count(1, 70, "Of nginx's CPU request."),
    behavior: fields({}, "The autoscaler's behavior."),
  }),
  topologySpreadConstraints: items("Where one has no labelSelector, it gets that of the release's pods.", [
    spread('kubernetes.io/hostname'),
    spread('topology.kubernetes.io/zone'),
  ]),
  nodeSelector: strings("The pods' nodeSelector."),
  tolerations: items("The pods' tolerations."),
  affinity: fields({}, "The pods' affinity."),
  priorityClassName: text('', "The pods' priority class."),
  podAnnotations: strings('More annotations for the pods.'),
  podLabels: strings('More labels for the pods.'),
  podSecurityContext: fields(
    {
      runAsNonRoot: true,
      runAsUser: 1000,
      runAsGroup: 1000,
      fsGroup: 1000,
      seccompProfile: { type: 'RuntimeDefault' },
      sysctls: [{ name: 'net.ipv4.ip_unprivileged_port_start', value: '0' }],
    },
    'Both containers must run as one user. The sysctl opens ports 80 and 443 without a capability.',
  ),
  securityContext: fields(
    { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: ['ALL'] } },
    'For both containers.',
  ),
};

const surroundings = {
  crds: z.strictObject({
    install: toggle(true, 'Install and upgrade the CRDs, which outlast an uninstall. One release in a cluster may.'),
  }),
  rbac: z.strictObject({
    create: toggle(true, "Make the controller's roles and bindings."),
    aggregate: toggle(false, "Add Balancers and BackendServers to Kubernetes' view, edit and admin roles."),
  }),
  serviceAccount: z.strictObject({
    create: toggle(true, 'Make the ServiceAccount.'),
    name: name(objectName, "The release's full name if empty."),
    annotations: strings("The ServiceAccount's annotations."),
  }),
  admin: z.strictObject({
    service: toggle(
      false,
      'Offer the console and the admin API to the cluster, as plain HTTP, in a Service "…-admin".',
    ),
  }),
  serviceMonitor: z.strictObject({
    enabled: toggle(false, 'Make a ServiceMonitor for the Prometheus Operator.'),
    interval: text('30s', 'How often to scrape.'),
    labels: strings('Labels by which Prometheus selects it.'),
  }),
  networkPolicy: z.strictObject({
    enabled: toggle(false, "Make a NetworkPolicy that keeps Evenkeel's own ports from other pods."),
    clients: items('The peers that may reach Balancers. Everybody if empty.'),
    monitoring: items('The peers that may reach /metrics.'),
    admin: items('The peers that may reach the admin Service.'),
    egress: items('Egress rules, which must cover the API server, DNS and all backends. No limit if empty.'),
  }),
  commonLabels: strings('More labels for every object.'),
  nameOverride: name(label, "Replaces the chart's name in names and labels."),
  fullnameOverride: name(label, 'Replaces the names of the objects.'),
  global: fields({}, 'Unused. Helm sets it when this is a subchart.'),
};

export const valuesSchema = z.strictObject({
  ...serving,
  service,
  ...pods,
  ...surroundings,
  enabled: toggle(true, "Unused. For a parent chart's condition."),
});
