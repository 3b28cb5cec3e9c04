{{- if .Values.serviceMonitor.enabled -}}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "evenkeel.metadata" (list . (include "evenkeel.fullname" .)) | nindent 2 }}
    {{- with .Values.serviceMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  selector:
    matchLabels:
      {{- include "evenkeel.selector" . | nindent 6 }}
      app.kubernetes.io/component: peers
  endpoints:
    - port: probes
      path: /metrics
      interval: {{ .Values.serviceMonitor.interval }}
      {{- /* Keeps a Balancer's namespace from being replaced by the pod's. */}}
      honorLabels: true
{{- end }}
