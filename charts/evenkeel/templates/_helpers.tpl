{{/* Short enough for the suffixes that other names add. */}}
{{- define "evenkeel.fullname" -}}
{{- $name := .Values.nameOverride | default .Chart.Name -}}
{{- $joined := ternary .Release.Name (printf "%s-%s" .Release.Name $name) (contains $name .Release.Name) -}}
{{- .Values.fullnameOverride | default $joined | replace "." "-" | trunc 52 | trimSuffix "-" -}}
{{- end -}}

{{/* For objects outside the release's namespace, where another release may have the same name. */}}
{{- define "evenkeel.globalName" -}}
{{ include "evenkeel.fullname" . }}:{{ .Release.Namespace }}
{{- end -}}

{{- define "evenkeel.serviceName" -}}
{{ .Values.service.name | default (include "evenkeel.fullname" .) }}
{{- end -}}

{{- define "evenkeel.serviceAccountName" -}}
{{ .Values.serviceAccount.name | default (include "evenkeel.fullname" .) }}
{{- end -}}

{{- define "evenkeel.selector" -}}
app.kubernetes.io/name: {{ .Values.nameOverride | default .Chart.Name | quote }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "evenkeel.labels" -}}
{{ include "evenkeel.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- with .Values.commonLabels }}
{{ toYaml . }}
{{- end }}
{{- end -}}

{{/* Takes (list ROOT NAME). */}}
{{- define "evenkeel.metadata" -}}
{{- $root := first . -}}
name: {{ last . | quote }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "evenkeel.labels" $root | nindent 2 }}
{{- end -}}

{{/* Takes (list IMAGE DEFAULT_TAG). */}}
{{- define "evenkeel.image" -}}
{{- $image := first . -}}
{{- /* Helm reads a number as a float, and would print a long one with an exponent. */ -}}
{{- $tag := ternary (int64 $image.tag) $image.tag (kindIs "float64" $image.tag) -}}
{{ $image.repository }}:{{ $tag | default (last .) }}{{ with $image.digest }}@{{ . }}{{ end }}
{{- end -}}

{{- define "evenkeel.adminPort" -}}26590{{- end -}}
{{- define "evenkeel.probesPort" -}}26591{{- end -}}
{{- define "evenkeel.stateDir" -}}/var/lib/evenkeel{{- end -}}
