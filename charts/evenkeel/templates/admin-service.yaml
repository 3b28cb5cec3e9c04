{{- if .Values.admin.service -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "evenkeel.metadata" (list . (printf "%s-admin" (include "evenkeel.fullname" .))) | nindent 2 }}
spec:
  {{- /* A session of the console is known to one replica only. */}}
  sessionAffinity: ClientIP
  selector:
    {{- include "evenkeel.selector" . | nindent 4 }}
  ports:
    - name: admin
      port: {{ include "evenkeel.adminPort" . }}
      protocol: TCP
{{- end }}
