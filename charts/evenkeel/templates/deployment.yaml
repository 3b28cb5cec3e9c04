{{- $name := include "evenkeel.fullname" . -}}
{{- $state := include "evenkeel.stateDir" . -}}
{{- if le (int .Values.terminationGracePeriodSeconds) (int .Values.shutdownDelaySeconds) }}
{{- fail "terminationGracePeriodSeconds must be above shutdownDelaySeconds, or nginx has no time to drain" }}
{{- end -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "evenkeel.metadata" (list . $name) | nindent 2 }}
spec:
  {{- if not .Values.autoscaling.enabled }}
  replicas: {{ .Values.replicaCount }}
  {{- end }}
  {{- with .Values.minReadySeconds }}
  minReadySeconds: {{ . }}
  {{- end }}
  strategy:
    {{- toYaml (eq .Values.strategy.type "Recreate" | ternary (omit .Values.strategy "rollingUpdate") .Values.strategy) | nindent 4 }}
  selector:
    matchLabels:
      {{- include "evenkeel.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "evenkeel.labels" . | nindent 8 }}
        {{- with .Values.podLabels }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      annotations:
        checksum/sidecar: {{ .Files.Get "files/sidecar.sh" | sha256sum }}
        kubectl.kubernetes.io/default-container: controller
        {{- with .Values.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      serviceAccountName: {{ include "evenkeel.serviceAccountName" . | quote }}
      {{- /* The token is mounted by hand, into the controller alone. */}}
      automountServiceAccountToken: false
      {{- /* A Service named evenkeel would otherwise set EVENKEEL_* variables. */}}
      enableServiceLinks: false
      terminationGracePeriodSeconds: {{ int .Values.terminationGracePeriodSeconds }}
      securityContext:
        {{- toYaml .Values.podSecurityContext | nindent 8 }}
      {{- range $field := list "imagePullSecrets" "priorityClassName" "nodeSelector" "tolerations" "affinity" }}
      {{- with get $.Values $field }}
      {{- dict $field . | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      {{- with .Values.topologySpreadConstraints }}
      topologySpreadConstraints:
        {{- $own := dict "labelSelector" (dict "matchLabels" (include "evenkeel.selector" $ | fromYaml)) }}
        {{- range . }}
        - {{ ternary . (merge (deepCopy .) $own) (hasKey . "labelSelector") | toYaml | nindent 10 | trim }}
        {{- end }}
      {{- end }}
      containers:
        - name: controller
          image: {{ include "evenkeel.image" (list .Values.image .Chart.AppVersion) | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args:
            {{- include "evenkeel.controllerArgs" . | nindent 12 }}
          env:
            {{- include "evenkeel.controllerEnv" . | nindent 12 }}
          ports:
            - name: probes
              containerPort: {{ include "evenkeel.probesPort" . }}
              protocol: TCP
          readinessProbe:
            {{- include "evenkeel.readinessProbe" . | nindent 12 }}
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
                command: [/bin/sh, /etc/evenkeel/sidecar.sh, outlast, {{ $state }}/nginx, {{ quote .Values.shutdownDelaySeconds }}]
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            {{- toYaml .Values.securityContext | nindent 12 }}
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - name: state
              mountPath: {{ $state }}
            - name: nginx
              mountPath: {{ $state }}/nginx
            - name: sidecar
              mountPath: /etc/evenkeel
              readOnly: true
            - name: token
              mountPath: /var/run/secrets/kubernetes.io/serviceaccount
              readOnly: true
            {{- with .Values.extraVolumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
        - name: nginx
          image: {{ include "evenkeel.image" (list .Values.nginx.image "stable") | quote }}
          imagePullPolicy: {{ .Values.nginx.image.pullPolicy }}
          command: [/bin/sh, /etc/evenkeel/sidecar.sh, serve, {{ $state }}/nginx]
          readinessProbe:
            {{- include "evenkeel.readinessProbe" . | nindent 12 }}
          lifecycle:
            preStop:
              exec:
                command: [sleep, {{ quote .Values.shutdownDelaySeconds }}]
          resources:
            {{- toYaml .Values.nginx.resources | nindent 12 }}
          securityContext:
            {{- toYaml .Values.securityContext | nindent 12 }}
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - name: nginx
              mountPath: {{ $state }}/nginx
            - name: sidecar
              mountPath: /etc/evenkeel
              readOnly: true
            {{- with .Values.extraVolumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        - name: state
          emptyDir: {}
        - name: nginx
          emptyDir:
            {{- toYaml .Values.nginx.emptyDir | nindent 12 }}
        - name: sidecar
          configMap:
            name: {{ $name }}-sidecar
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
        {{- with .Values.extraVolumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
