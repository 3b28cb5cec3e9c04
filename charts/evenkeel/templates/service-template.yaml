{{- /*
The leader makes the Service from this template and adds the Balancers' ports, so Helm and Argo CD never see a drift.
The Service does not get the instance label, by which Argo CD would take it for one of its own and prune it.
*/}}
{{- if .Values.service.enabled }}
{{- $service := .Values.service }}
{{- $spec := dict "type" $service.type "selector" (include "evenkeel.selector" . | fromYaml) "ports" $service.ports }}
{{- if or (ne $service.type "ClusterIP") $service.spec.externalIPs }}
{{- $_ := set $spec "externalTrafficPolicy" $service.externalTrafficPolicy }}
{{- end }}
{{- $labels := merge (dict "app.kubernetes.io/name" .Chart.Name) $service.labels .Values.commonLabels }}
{{- $metadata := dict "labels" $labels "annotations" $service.annotations -}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "evenkeel.metadata" (list . (include "evenkeel.serviceName" .)) | nindent 2 }}
data:
  service.yaml: |
    {{- dict "metadata" $metadata "spec" (merge $spec $service.spec) | toYaml | nindent 4 }}
{{- end }}
