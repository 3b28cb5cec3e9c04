{{- if .Values.rbac.aggregate }}
{{- range $role, $verbs := dict "view" (list "get" "list" "watch") "edit" (list "create" "update" "patch" "delete" "deletecollection") }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: {{ include "evenkeel.globalName" $ }}:{{ $role }}
  labels:
    {{- include "evenkeel.labels" $ | nindent 4 }}
    rbac.authorization.k8s.io/aggregate-to-{{ $role }}: "true"
rules:
  - apiGroups: [evenkeel.dev]
    resources: [balancers, backendservers]
    verbs: {{ toJson $verbs }}
{{- end }}
{{- end }}
