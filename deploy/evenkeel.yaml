# Made by "npm run generate". Do not edit.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: "evenkeel"
  namespace: "evenkeel"
  labels:
    app.kubernetes.io/name: "evenkeel"
    app.kubernetes.io/instance: "evenkeel"
    app.kubernetes.io/version: "0.1.0"
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: "evenkeel"
      app.kubernetes.io/instance: "evenkeel"
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: "evenkeel"
  namespace: "evenkeel"
  labels:
    app.kubernetes.io/name: "evenkeel"
    app.kubernetes.io/instance: "evenkeel"
    app.kubernetes.io/version: "0.1.0"
automountServiceAccountToken: false
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: "evenkeel"
  namespace: "evenkeel"
  labels:
    app.kubernetes.io/name: "evenkeel"
    app.kubernetes.io/instance: "evenkeel"
    app.kubernetes.io/version: "0.1.0"
data:
  service.yaml: |
    metadata:
      annotations: {}
      labels:
        app.kubernetes.io/name: evenkeel
    spec:
      externalTrafficPolicy: Cluster
      ports: []
      selector:
        app.kubernetes.io/instance: evenkeel
        app.kubernetes.io/name: evenkeel
      type: LoadBalancer
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: "evenkeel-sidecar"
  namespace: "evenkeel"
  labels:
    app.kubernetes.io/name: "evenkeel"
    app.kubernetes.io/instance: "evenkeel"
    app.kubernetes.io/version: "0.1.0"
data:
  sidecar.sh: |
    #!/bin/sh
    # sidecar.sh serve ROOT          Runs nginx for a controller in another container, which shares only the folder ROOT.
    # sidecar.sh outlast ROOT DELAY  Returns once an nginx that is told to stop after DELAY seconds has drained.
    #
    # A request is one line in the pipe ROOT/sidecar/requests: "ID describe", "ID test FILE", "ID load" or "ID count".
    # The reply is the file ROOT/sidecar/ID: what was printed and, on the last line, the exit code.
    set -u
    root=$2
    folder=$root/sidecar
    keeper=

    start() {
      rm -f "$root/nginx.pid" "$root"/run/*.sock
      (
        nginx -p "$root" -c "$root/nginx.conf" -e "$root/failures.log" -g 'daemon off;'
        # 1 is a config that nginx would not start with, which the controller replaces. After any other end there may be
        # workers left that hold the ports, and only ending the container is sure to end them.
        [ $? = 1 ] || kill -USR1 $$
      ) 3<&- &
      keeper=$!
    }

    # Waits for an nginx that is starting: a signal kills one that has no pid file yet, and one without workers misses it.
    running() {
      while [ -n "$keeper" ] && kill -0 "$keeper" 2>/dev/null; do
        if [ -s "$root/nginx.pid" ] && read -r master <"$root/nginx.pid"; then
          children=/proc/$master/task/$master/children
          if [ ! -e "$children" ] || grep -q . "$children"; then return 0; fi
        fi
        sleep 0.02
      done
      keeper=
      return 1
    }

    answer() {
      case $1 in
      describe) nginx -V ;;
      test) nginx -t -q -p "$root" -c "$2" -e stderr ;;
      count) running && cat "$children" ;;
      *) echo "unknown request: $1" && return 2 ;;
      esac
    }

    load() {
      if running; then kill -HUP "$master"; else start; fi
    }

    # The controller counts and empties the traffic log. While it is away, the log must not fill the volume.
    trim() {
      while sleep 2 && kill -0 $$ 2>/dev/null; do
        if [ "$(stat -c %s "$root/traffic.log" 2>/dev/null || echo 0)" -gt $((96 * 1024 * 1024)) ]; then
          : >"$root/traffic.log"
        fi
      done
    }

    drain() {
      trap '' TERM QUIT INT USR1
      exec 3<&-
      : >"$folder/draining"
      if running; then kill -QUIT "$master" && wait "$keeper"; fi
      rm -f "$folder/draining"
      exit 0
    }

    serve() {
      trap drain TERM QUIT INT
      trap 'echo "nginx has ended" >&2; exit 1' USR1
      rm -rf "$folder"
      mkdir -p "$root" && mkdir -m 700 "$folder" && mkfifo "$folder/requests" || exit 1
      trim &
      # Open for writing too, so that reading waits instead of ending when the controller goes.
      exec 3<>"$folder/requests"
      if [ -f "$root/nginx.conf" ]; then start; fi
      while :; do
        read -r id verb argument <&3 && [ -n "$id" ] || continue
        if [ "$verb" = load ]; then
          load
          echo $? >"$folder/reply"
        else
          { answer "$verb" "$argument"; printf '\n%s\n' $?; } >"$folder/reply" 2>&1
        fi
        mv "$folder/reply" "$folder/$id"
      done
    }

    case $1 in
    serve) serve ;;
    outlast)
      sleep $(($3 + 1))
      while [ -e "$folder/draining" ]; do sleep 1; done
      ;;
    *) echo "usage: $0 serve ROOT | outlast ROOT DELAY" >&2 && exit 2 ;;
    esac
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  labels:
    app.kubernetes.io/instance: evenkeel
    app.kubernetes.io/name: evenkeel
    app.kubernetes.io/version: 0.1.0
  name: evenkeel:evenkeel
rules:
  - apiGroups: [ evenkeel.dev ]
    resources: [ balancers, backendservers ]
    verbs: [ list, watch ]
  - apiGroups: [ evenkeel.dev ]
    resources: [ balancers/status, backendservers/status ]
    verbs: [ update ]
  - apiGroups: [ "" ]
    resources: [ secrets, configmaps ]
    verbs: [ get, list, watch ]
  - apiGroups: [ "" ]
    resources: [ services ]
    verbs: [ list, watch ]
  - apiGroups: [ discovery.k8s.io ]
    resources: [ endpointslices ]
    verbs: [ list, watch ]
  - apiGroups: [ "" ]
    resources: [ events ]
    verbs: [ create, patch ]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  labels:
    app.kubernetes.io/instance: evenkeel
    app.kubernetes.io/name: evenkeel
    app.kubernetes.io/version: 0.1.0
  name: evenkeel:evenkeel
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: "evenkeel:evenkeel"
subjects:
  - kind: ServiceAccount
    name: "evenkeel"
    namespace: "evenkeel"
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  labels:
    app.kubernetes.io/instance: evenkeel
    app.kubernetes.io/name: evenkeel
    app.kubernetes.io/version: 0.1.0
  name: evenkeel
  namespace: evenkeel
rules:
  - apiGroups: [ coordination.k8s.io ]
    resources: [ leases ]
    resourceNames: [ "evenkeel" ]
    verbs: [ get, create, update ]
  - apiGroups: [ discovery.k8s.io ]
    resources: [ endpointslices ]
    verbs: [ list, watch ]
  - apiGroups: [ "" ]
    resources: [ services ]
    resourceNames: [ evenkeel-peers ]
    verbs: [ list, watch ]
  - apiGroups: [ "" ]
    resources: [ secrets ]
    resourceNames: [ evenkeel-peers ]
    verbs: [ list, watch, create, patch ]
  - apiGroups: [ "" ]
    resources: [ configmaps ]
    resourceNames: [ "evenkeel" ]
    verbs: [ list, watch ]
  - apiGroups: [ "" ]
    resources: [ services ]
    resourceNames: [ "evenkeel" ]
    verbs: [ list, watch, create, patch, delete ]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  labels:
    app.kubernetes.io/instance: evenkeel
    app.kubernetes.io/name: evenkeel
    app.kubernetes.io/version: 0.1.0
  name: evenkeel
  namespace: evenkeel
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: "evenkeel"
subjects:
  - kind: ServiceAccount
    name: "evenkeel"
    namespace: "evenkeel"
---
apiVersion: v1
kind: Service
metadata:
  name: "evenkeel-peers"
  namespace: "evenkeel"
  labels:
    app.kubernetes.io/name: "evenkeel"
    app.kubernetes.io/instance: "evenkeel"
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/component: peers
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: "evenkeel"
    app.kubernetes.io/instance: "evenkeel"
  ports:
    - name: probes
      port: 26591
      targetPort: probes
      protocol: TCP
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: "evenkeel"
  namespace: "evenkeel"
  labels:
    app.kubernetes.io/name: "evenkeel"
    app.kubernetes.io/instance: "evenkeel"
    app.kubernetes.io/version: "0.1.0"
spec:
  replicas: 2
  minReadySeconds: 3
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
    type: RollingUpdate
  selector:
    matchLabels:
      app.kubernetes.io/name: "evenkeel"
      app.kubernetes.io/instance: "evenkeel"
  template:
    metadata:
      labels:
        app.kubernetes.io/name: "evenkeel"
        app.kubernetes.io/instance: "evenkeel"
        app.kubernetes.io/version: "0.1.0"
      annotations:
        checksum/sidecar: 48c667c408b168e89fb09fc1ba80c5c8c1dcac5a9325e0096e8ce966c2fd6c3c
        kubectl.kubernetes.io/default-container: controller
    spec:
      serviceAccountName: "evenkeel"
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        fsGroup: 1000
        runAsGroup: 1000
        runAsNonRoot: true
        runAsUser: 1000
        seccompProfile:
          type: RuntimeDefault
        sysctls:
          - name: net.ipv4.ip_unprivileged_port_start
            value: "0"
      topologySpreadConstraints:
        - labelSelector:
            matchLabels:
              app.kubernetes.io/instance: evenkeel
              app.kubernetes.io/name: evenkeel
          matchLabelKeys:
            - pod-template-hash
          maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
        - labelSelector:
            matchLabels:
              app.kubernetes.io/instance: evenkeel
              app.kubernetes.io/name: evenkeel
          matchLabelKeys:
            - pod-template-hash
          maxSkew: 1
          topologyKey: topology.kubernetes.io/zone
          whenUnsatisfiable: ScheduleAnyway
      containers:
        - name: controller
          image: "localhost/evenkeel:0.1.0"
          imagePullPolicy: IfNotPresent
          args:
            - run
            - --reload=sidecar
            - --state-dir=/var/lib/evenkeel
            - --probes=:26591
            - --class=evenkeel
            - --lease=evenkeel
            - --peers=evenkeel-peers
            - --service=evenkeel
          env:
            - name: EVENKEEL_REPLICA_NAME
              valueFrom:
                fieldRef:
                  apiVersion: v1
                  fieldPath: metadata.name
            - name: EVENKEEL_WORKERS
              value: "2"
          ports:
            - name: probes
              containerPort: 26591
              protocol: TCP
          readinessProbe:
            httpGet:
              path: /readyz
              port: 26591
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 3
          livenessProbe:
            httpGet:
              path: /healthz
              port: probes
            periodSeconds: 10
            timeoutSeconds: 10
            failureThreshold: 6
          lifecycle:
            preStop:
              exec:
                command: [ /bin/sh, /etc/evenkeel/sidecar.sh, outlast, /var/lib/evenkeel/nginx, "5" ]
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 100m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
                - ALL
            readOnlyRootFilesystem: true
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - name: state
              mountPath: /var/lib/evenkeel
            - name: nginx
              mountPath: /var/lib/evenkeel/nginx
            - name: sidecar
              mountPath: /etc/evenkeel
              readOnly: true
            - name: token
              mountPath: /var/run/secrets/kubernetes.io/serviceaccount
              readOnly: true
        - name: nginx
          image: "nginx:1.30"
          imagePullPolicy: IfNotPresent
          command: [ /bin/sh, /etc/evenkeel/sidecar.sh, serve, /var/lib/evenkeel/nginx ]
          readinessProbe:
            httpGet:
              path: /readyz
              port: 26591
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 3
          lifecycle:
            preStop:
              exec:
                command: [ sleep, "5" ]
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 250m
              memory: 128Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
                - ALL
            readOnlyRootFilesystem: true
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - name: nginx
              mountPath: /var/lib/evenkeel/nginx
            - name: sidecar
              mountPath: /etc/evenkeel
              readOnly: true
      volumes:
        - name: state
          emptyDir: {}
        - name: nginx
          emptyDir: {}
        - name: sidecar
          configMap:
            name: evenkeel-sidecar
        - name: token
          projected:
            sources:
              - serviceAccountToken:
                  path: token
                  expirationSeconds: 3607
              - configMap:
                  name: kube-root-ca.crt
                  items:
                    - key: ca.crt
                      path: ca.crt
              - downwardAPI:
                  items:
                    - path: namespace
                      fieldRef:
                        apiVersion: v1
                        fieldPath: metadata.namespace
