# Installs Evenkeel from your copy of this repository. Replace repoURL and the image with your own.
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: evenkeel
  namespace: argocd
  finalizers:
    - resources-finalizer.argocd.argoproj.io
spec:
  project: default
  source:
    repoURL: https://git.example.com/platform/evenkeel.git
    targetRevision: main
    path: charts/evenkeel
    helm:
      valuesObject:
        image:
          repository: registry.example.com/evenkeel
          tag: 0.1.0
        service:
          type: LoadBalancer
  destination:
    server: https://kubernetes.default.svc
    namespace: evenkeel
  syncPolicy:
    automated:
      prune: true
      selfHeal: true
    syncOptions:
      - CreateNamespace=true
      - ServerSideApply=true
    managedNamespaceMetadata:
      labels:
        pod-security.kubernetes.io/enforce: restricted
