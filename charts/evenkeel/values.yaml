# Made by "npm run generate". Do not edit.

# Pods. Each serves all traffic, and one also writes status.
replicaCount: 2

image:
  # The image of the controller, built from the Dockerfile.
  repository: localhost/evenkeel

  # The chart's appVersion if empty.
  tag: ""

  # Pins the image, as "sha256:…".
  digest: ""

  # When the image is pulled.
  pullPolicy: IfNotPresent

# Secrets for pulling both images.
imagePullSecrets: []

# The controller's resources: enough for 1,000 Balancers and 10,000 endpoints.
resources:
  requests:
    cpu: 100m
    memory: 256Mi
  limits:
    memory: 512Mi

nginx:
  image:
    # The image of a stock nginx, with /bin/sh.
    repository: nginx

    # A stable release, 1.30 or later.
    tag: "1.30"

    # Pins the image, as "sha256:…".
    digest: ""

    # When the image is pulled.
    pullPolicy: IfNotPresent

  # nginx's resources. It runs one worker for each CPU of its limit, or two without a limit.
  resources:
    requests:
      cpu: 250m
      memory: 128Mi
    limits:
      memory: 1Gi

  # The volume with nginx's config, caches and buffered bodies: sizeLimit, medium.
  emptyDir: {}

# Serve the Balancers with this className.
className: evenkeel

# Serve only these namespaces, with Roles in place of a ClusterRole.
watchNamespaces: []

# Addresses or ranges whose X-Forwarded-* headers are believed.
trustedProxies: []

# Also publish the config to this ConfigMap, for an nginx that runs elsewhere.
publishConfigMap: ""

# Any other flag of "evenkeel run", in camelCase: {workers: 4, accessLog: json}.
options: {}

# More arguments for the controller, unchecked.
extraArgs: []

# More environment variables for the controller.
extraEnv: []

# More volumes for the pod.
extraVolumes: []

# Mounted at the same path in both containers.
extraVolumeMounts: []

service:
  # Have the leader keep a Service with the ports of all Balancers.
  enabled: true

  # The release's full name if empty. A new name is a new Service, with a new address.
  name: ""

  # The Service's type.
  type: LoadBalancer

  # The Service's annotations.
  annotations: {}

  # The Service's labels.
  labels: {}

  # Local keeps the client's address.
  externalTrafficPolicy: Cluster

  # Ports that are open with or without a Balancer, such as {port: 443, nodePort: 30443}.
  ports: []

  # More of its spec: loadBalancerClass, loadBalancerSourceRanges, ipFamilyPolicy and so on.
  spec: {}

# How long a deleted pod still accepts connections, while it leaves the Service.
shutdownDelaySeconds: 5

# The delay and the draining of open connections together.
terminationGracePeriodSeconds: 60

# How long a new pod must be ready before an old one goes.
minReadySeconds: 3

# The Deployment's strategy.
strategy:
  type: RollingUpdate
  rollingUpdate:
    maxSurge: 1
    maxUnavailable: 0

podDisruptionBudget:
  # Make a PodDisruptionBudget.
  enabled: true

  # Pods that may be evicted at once.
  maxUnavailable: 1

autoscaling:
  # Make a HorizontalPodAutoscaler, and leave the number of replicas to it.
  enabled: false

  # The fewest pods.
  minReplicas: 2

  # The most pods.
  maxReplicas: 10

  # Of nginx's CPU request.
  targetCPUUtilizationPercentage: 70

  # The autoscaler's behavior.
  behavior: {}

# Where one has no labelSelector, it gets that of the release's pods.
topologySpreadConstraints:
  - topologyKey: kubernetes.io/hostname
    maxSkew: 1
    whenUnsatisfiable: ScheduleAnyway
    matchLabelKeys:
      - pod-template-hash
  - topologyKey: topology.kubernetes.io/zone
    maxSkew: 1
    whenUnsatisfiable: ScheduleAnyway
    matchLabelKeys:
      - pod-template-hash

# The pods' nodeSelector.
nodeSelector: {}

# The pods' tolerations.
tolerations: []

# The pods' affinity.
affinity: {}

# The pods' priority class.
priorityClassName: ""

# More annotations for the pods.
podAnnotations: {}

# More labels for the pods.
podLabels: {}

# Both containers must run as one user. The sysctl opens ports 80 and 443 without a capability.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  fsGroup: 1000
  seccompProfile:
    type: RuntimeDefault
  sysctls:
    - name: net.ipv4.ip_unprivileged_port_start
      value: "0"

# For both containers.
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop:
      - ALL

crds:
  # Install and upgrade the CRDs, which outlast an uninstall. One release in a cluster may.
  install: true

rbac:
  # Make the controller's roles and bindings.
  create: true

  # Add Balancers and BackendServers to Kubernetes' view, edit and admin roles.
  aggregate: false

serviceAccount:
  # Make the ServiceAccount.
  create: true

  # The release's full name if empty.
  name: ""

  # The ServiceAccount's annotations.
  annotations: {}

admin:
  # Offer the console and the admin API to the cluster, as plain HTTP, in a Service "…-admin".
  service: false

serviceMonitor:
  # Make a ServiceMonitor for the Prometheus Operator.
  enabled: false

  # How often to scrape.
  interval: 30s

  # Labels by which Prometheus selects it.
  labels: {}

networkPolicy:
  # Make a NetworkPolicy that keeps Evenkeel's own ports from other pods.
  enabled: false

  # The peers that may reach Balancers. Everybody if empty.
  clients: []

  # The peers that may reach /metrics.
  monitoring: []

  # The peers that may reach the admin Service.
  admin: []

  # Egress rules, which must cover the API server, DNS and all backends. No limit if empty.
  egress: []

# More labels for every object.
commonLabels: {}

# Replaces the chart's name in names and labels.
nameOverride: ""

# Replaces the names of the objects.
fullnameOverride: ""

# Unused. Helm sets it when this is a subchart.
global: {}

# Unused. For a parent chart's condition.
enabled: true
