apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "evenkeel.metadata" (list . (printf "%s-sidecar" (include "evenkeel.fullname" .))) | nindent 2 }}
data:
  sidecar.sh: |
    {{- .Files.Get "files/sidecar.sh" | trim | nindent 4 }}
