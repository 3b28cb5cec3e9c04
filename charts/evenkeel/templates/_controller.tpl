{{- define "evenkeel.controllerArgs" -}}
- run
- --reload=sidecar
- --state-dir={{ include "evenkeel.stateDir" . }}
- --probes=:{{ include "evenkeel.probesPort" . }}
{{- if .Values.admin.service }}
- --admin=:{{ include "evenkeel.adminPort" . }}
{{- end }}
- --class={{ .Values.className }}
- --lease={{ include "evenkeel.fullname" . }}
- --peers={{ include "evenkeel.fullname" . }}-peers
{{- if .Values.service.enabled }}
- --service={{ include "evenkeel.serviceName" . }}
{{- end }}
{{- with .Values.publishConfigMap }}
- --publish-config-map={{ . }}
{{- end }}
{{- range .Values.watchNamespaces }}
- --namespace={{ . }}
{{- end }}
{{- range .Values.trustedProxies }}
- {{ printf "--trusted-proxies=%s" . | quote }}
{{- end }}
{{- range .Values.extraArgs }}
- {{ quote . }}
{{- end }}
{{- end -}}

{{- define "evenkeel.controllerEnv" -}}
- name: EVENKEEL_REPLICA_NAME
  valueFrom:
    fieldRef:
      apiVersion: v1
      fieldPath: metadata.name
{{- /* The controller cannot see the other container's CPU limit, and nginx would count the node's cores. */}}
{{- if not (hasKey .Values.options "workers") }}
- name: EVENKEEL_WORKERS
  {{- if dig "limits" "cpu" "" (.Values.nginx.resources | default dict) }}
  valueFrom:
    resourceFieldRef:
      containerName: nginx
      resource: limits.cpu
      divisor: "1"
  {{- else }}
  value: "2"
  {{- end }}
{{- end }}
{{- range $name, $value := .Values.options }}
- name: EVENKEEL_{{ regexReplaceAll "[A-Z]" $name "_${0}" | upper }}
  {{- if kindIs "slice" $value }}
  value: {{ join "," $value | quote }}
  {{- else if kindIs "string" $value }}
  value: {{ quote $value }}
  {{- else }}
  value: {{ toJson $value | quote }}
  {{- end }}
{{- end }}
{{- with .Values.extraEnv }}
{{ toYaml . }}
{{- end }}
{{- end -}}

{{/* Both containers have it, so that a restarted nginx is not ready before it serves. */}}
{{- define "evenkeel.readinessProbe" -}}
httpGet:
  path: /readyz
  port: {{ include "evenkeel.probesPort" . }}
periodSeconds: 2
timeoutSeconds: 5
failureThreshold: 3
{{- end -}}
