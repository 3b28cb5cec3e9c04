{{- /* Its endpoints tell each replica where the others are and which are ready. Prometheus finds them here too. */ -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "evenkeel.metadata" (list . (printf "%s-peers" (include "evenkeel.fullname" .))) | nindent 2 }}
    app.kubernetes.io/component: peers
spec:
  clusterIP: None
  selector:
    {{- include "evenkeel.selector" . | nindent 4 }}
  ports:
    - name: probes
      port: {{ include "evenkeel.probesPort" . }}
      targetPort: probes
      protocol: TCP
