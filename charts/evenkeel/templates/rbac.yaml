{{- define "evenkeel.servingRules" -}}
- apiGroups: [evenkeel.dev]
  resources: [balancers, backendservers]
  verbs: [list, watch]
- apiGroups: [evenkeel.dev]
  resources: [balancers/status, backendservers/status]
  verbs: [update]
- apiGroups: [""]
  resources: [secrets, configmaps]
  verbs: [get, list, watch]
- apiGroups: [""]
  resources: [services]
  verbs: [list, watch]
- apiGroups: [discovery.k8s.io]
  resources: [endpointslices]
  verbs: [list, watch]
- apiGroups: [""]
  resources: [events]
  verbs: [create, patch]
{{- end -}}

{{- /* Every right to write is held to one name. That works for "create" too, since nothing is made by POST. */}}
{{- define "evenkeel.ownRules" -}}
{{- $name := include "evenkeel.fullname" . -}}
- apiGroups: [coordination.k8s.io]
  resources: [leases]
  resourceNames: [{{ quote $name }}]
  verbs: [get, create, update]
- apiGroups: [discovery.k8s.io]
  resources: [endpointslices]
  verbs: [list, watch]
- apiGroups: [""]
  resources: [services]
  resourceNames: [{{ $name }}-peers]
  verbs: [list, watch]
- apiGroups: [""]
  resources: [secrets]
  resourceNames: [{{ $name }}-peers]
  verbs: [list, watch, create, patch]
{{- if .Values.service.enabled }}
- apiGroups: [""]
  resources: [configmaps]
  resourceNames: [{{ include "evenkeel.serviceName" . | quote }}]
  verbs: [list, watch]
{{- /* Some clusters ask for "delete" of whoever changes an object's owner. */}}
- apiGroups: [""]
  resources: [services]
  resourceNames: [{{ include "evenkeel.serviceName" . | quote }}]
  verbs: [list, watch, create, patch, delete]
{{- end }}
{{- with .Values.publishConfigMap }}
- apiGroups: [""]
  resources: [configmaps]
  resourceNames: [{{ quote . }}]
  verbs: [list, watch, create, patch]
{{- end }}
{{- end -}}

{{- /* A role and its binding. Takes (list ROOT NAME NAMESPACE RULES); with no namespace they are cluster-wide. */}}
{{- define "evenkeel.grant" -}}
{{- $root := index . 0 }}
{{- $name := index . 1 }}
{{- $namespace := index . 2 }}
{{- $kind := ternary "ClusterRole" "Role" (empty $namespace) }}
{{- $metadata := dict "name" $name "labels" (include "evenkeel.labels" $root | fromYaml) }}
{{- if $namespace }}
{{- $_ := set $metadata "namespace" $namespace }}
{{- end }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}
metadata:
  {{- toYaml $metadata | nindent 2 }}
rules:
  {{- include (index . 3) $root | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}Binding
metadata:
  {{- toYaml $metadata | nindent 2 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: {{ $kind }}
  name: {{ quote $name }}
subjects:
  - kind: ServiceAccount
    name: {{ include "evenkeel.serviceAccountName" $root | quote }}
    namespace: {{ $root.Release.Namespace | quote }}
{{- end -}}

{{- if .Values.rbac.create }}
{{- include "evenkeel.grant" (list . (include "evenkeel.fullname" .) .Release.Namespace "evenkeel.ownRules") }}
{{- range .Values.watchNamespaces | uniq | default (list "") }}
{{- include "evenkeel.grant" (list $ (include "evenkeel.globalName" $) . "evenkeel.servingRules") }}
{{- end }}
{{- end }}
