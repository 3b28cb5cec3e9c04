#!/bin/sh
# kube-apiserver, etcd, kubectl, Helm and the GitOps health checker, built from go.mod beside this file.
# Programs found in $KUBEBUILDER_ASSETS are used instead of being built.
set -eu
cd "$(dirname "$0")"
folder=${XDG_CACHE_HOME:-$HOME/.cache}/evenkeel/cluster
kubernetes=$(awk '$1 == "k8s.io/kubernetes" { print $2 }' go.mod)
wanted=$(cat go.mod gitops-health/main.go | cksum)
mkdir -p "$folder"

build() {
  if [ -n "${KUBEBUILDER_ASSETS:-}" ] && [ -x "$KUBEBUILDER_ASSETS/$1" ]; then return; fi
  if [ -x "$folder/$1" ] && [ "$(cat "$folder/$1.built" 2>/dev/null)" = "$wanted" ]; then return; fi
  if ! command -v go >/dev/null; then
    echo "The cluster tests build $1 with Go, and there is no go on the PATH. Install Go $(awk '$1 == "go" { print $2 }' go.mod) or later." >&2
    exit 1
  fi
  echo "Building $1 into $folder (the first time, $3 on two cores)" >&2
  # With -v, Go names each package as it is compiled.
  rm -f "$folder/$1"
  CGO_ENABLED=0 go build -v -o "$folder/$1" -ldflags "-s -w -X k8s.io/component-base/version.gitVersion=$kubernetes" "$2" 2>&1 |
    while read -r line; do
      case $line in
      'go: downloading '*) ;;
      *[\ :]*) echo "$line" ;;
      *) [ $((${packages:=0} % 200)) != 199 ] || echo "  $((packages + 1)) packages compiled"; packages=$((packages + 1)) ;;
      esac
    done >&2
  [ -x "$folder/$1" ] || exit 1
  echo "$wanted" >"$folder/$1.built"
}

build kube-apiserver k8s.io/kubernetes/cmd/kube-apiserver 'about 6 minutes'
build kubectl k8s.io/kubernetes/cmd/kubectl 'about 30 s'
build etcd go.etcd.io/etcd/server/v3 'about 15 s'
build helm helm.sh/helm/v4/cmd/helm 'about 30 s'
build gitops-health ./gitops-health 'about 10 s'
