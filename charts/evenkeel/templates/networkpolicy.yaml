{{- if .Values.networkPolicy.enabled -}}
{{- $policy := .Values.networkPolicy -}}
{{- $probes := include "evenkeel.probesPort" . | int -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "evenkeel.metadata" (list . (include "evenkeel.fullname" .)) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "evenkeel.selector" . | nindent 6 }}
  policyTypes: [Ingress{{ if $policy.egress }}, Egress{{ end }}]
  ingress:
    {{- /* A Balancer may take any port but the admin port and the probes port, which are neighbours. */}}
    - ports:
        - {protocol: TCP, port: 1, endPort: {{ sub (include "evenkeel.adminPort" .) 1 }}}
        - {protocol: TCP, port: {{ add $probes 1 }}, endPort: 65535}
        - {protocol: UDP, port: 1, endPort: 65535}
      {{- with $policy.clients }}
      from:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    - ports:
        - {protocol: TCP, port: {{ $probes }}}
      from:
        - podSelector:
            matchLabels:
              {{- include "evenkeel.selector" . | nindent 14 }}
        {{- with $policy.monitoring }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    {{- with $policy.admin }}
    - ports:
        - {protocol: TCP, port: {{ include "evenkeel.adminPort" $ }}}
      from:
        {{- toYaml . | nindent 8 }}
    {{- end }}
  {{- with $policy.egress }}
  egress:
    - ports:
        - {protocol: TCP, port: {{ $probes }}}
      to:
        - podSelector:
            matchLabels:
              {{- include "evenkeel.selector" $ | nindent 14 }}
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
